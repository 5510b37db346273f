import { mkdir, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { HIDDEN_METHODS, METHOD_MARK } from '#injected/hidden-methods.ts';
import { config } from '../../package.json';
import { ROOT } from '../commands.mjs';
import { NOTICES_FILE, noticesFor } from './notices.ts';

/** The entry of each script that runs in pages, by the constant that holds it in the binary. */
const PAGE_SCRIPTS = {
  INJECTED_SOURCE: 'index.ts',
  EVALUATOR_SOURCE: 'evaluator.ts',
  AUDIT_GZIP: 'audit/index.ts',
  VIEWER_SOURCE: 'trace/viewer.ts',
};

const METHOD_CALL = new RegExp(`\\.(${HIDDEN_METHODS.join('|')})(?=\\()`, 'g');

/** Marks the calls in our own page code. That of libraries may mean methods of their own. */
const markMethods: Bun.BunPlugin = {
  name: 'mark-methods',
  setup: (build) =>
    void build.onLoad({ filter: /packages[\\/]injected[\\/].*\.ts$/ }, async ({ path }) => {
      const source = await Bun.file(path).text();
      return { loader: 'ts', contents: source.replace(METHOD_CALL, (call) => call + METHOD_MARK) };
    }),
};

/** Bundles code that runs in pages. */
function pageScript(entry: string): Promise<Bun.BuildOutput> {
  return Bun.build({
    entrypoints: [join(ROOT, 'packages/injected', entry)],
    target: 'browser',
    format: 'iife',
    minify: true,
    plugins: entry === PAGE_SCRIPTS.INJECTED_SOURCE ? [markMethods] : [],
    metafile: true,
  });
}

/** The binary holds each literal twice, as source and in its bytecode, so a large one is worth packing. */
async function asLiteral({ outputs }: Bun.BuildOutput, name = ''): Promise<string> {
  const text = (await outputs[0]?.text()) ?? '';
  return JSON.stringify(name.endsWith('_GZIP') ? Bun.gzipSync(text, { level: 9 }).toBase64() : text);
}

/** Compiles `clicker`, for this machine unless `target` names another, and writes its third-party notices beside it. */
export async function buildBinary(outfile: string, target: Bun.CompileBuildOptions = {}): Promise<void> {
  // A binary that is running cannot be written to, but it can be replaced.
  const fresh = join(dirname(outfile), `new-${basename(outfile)}`);
  await mkdir(dirname(outfile), { recursive: true });
  const scripts = await Promise.all(Object.values(PAGE_SCRIPTS).map(pageScript));
  const names = Object.keys(PAGE_SCRIPTS);
  const literals = await Promise.all(scripts.map((script, index) => asLiteral(script, names[index])));
  const compile = {
    outfile: fresh,
    // Otherwise the binary would load these from the user's working folder, and a `preload` there would run code.
    autoloadDotenv: false,
    autoloadBunfig: false,
    // Leaves out the parts of the runtime that nothing calls.
    trim: config.trim,
    // Code that runs once, as all of a warm command does, is not worth compiling. main.ts ends this after the start.
    jitPolicy: 50,
    ...target,
  };
  const program = await Bun.build({
    entrypoints: [join(ROOT, 'packages/clicker/main.ts')],
    define: Object.fromEntries(names.map((name, index) => [name, literals[index] ?? ''])),
    bytecode: true,
    // Each subcommand's code is then a chunk of its own, and the others are never loaded.
    format: 'esm',
    splitting: true,
    minify: { whitespace: true, syntax: true },
    metafile: true,
    compile,
  });
  await rename(fresh, outfile);
  const inputs = [program, ...scripts].flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  await Bun.write(join(dirname(outfile), NOTICES_FILE), noticesFor(inputs));
}
