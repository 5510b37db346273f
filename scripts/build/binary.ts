import { mkdir, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { ROOT } from '../commands.mjs';

/** Code that runs in pages, as a string literal for the binary. */
async function pageScript(entry: string): Promise<string> {
  const { outputs } = await Bun.build({
    entrypoints: [join(ROOT, 'packages/injected', entry)],
    target: 'browser',
    format: 'iife',
    minify: true,
  });
  return JSON.stringify(await outputs[0]?.text());
}

/** Compiles `clicker`, for this machine unless `compile` names another target. */
export async function buildBinary(outfile: string, compile: Bun.CompileBuildOptions = {}): Promise<void> {
  // A binary that is running cannot be written to, but it can be replaced.
  const fresh = join(dirname(outfile), `new-${basename(outfile)}`);
  await mkdir(dirname(outfile), { recursive: true });
  await Bun.build({
    entrypoints: [join(ROOT, 'packages/clicker/main.ts')],
    define: { INJECTED_SOURCE: await pageScript('index.ts'), EVALUATOR_SOURCE: await pageScript('evaluator.ts') },
    bytecode: true,
    minify: { whitespace: true, syntax: true },
    // Otherwise the binary would load these from the user's working folder, and a `preload` there would run code.
    compile: { outfile: fresh, autoloadDotenv: false, autoloadBunfig: false, ...compile },
  });
  await rename(fresh, outfile);
}
