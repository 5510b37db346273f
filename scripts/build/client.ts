import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { $ } from 'bun';
import { ROOT } from '../commands.mjs';
import { clientTypes } from './client-types.ts';

const SOURCE = join(ROOT, 'packages/client');
const OUT = join(ROOT, 'dist/client');

/** How the published package's code is bundled. */
export const NODE_BUNDLE = {
  target: 'node',
  format: 'cjs',
  external: ['ws'],
  banner: '"use strict";\nconst BUNDLE_FILENAME = __filename;',
} satisfies Partial<Bun.BuildConfig>;

/** Builds the client as CommonJS. ESM only wraps that, so both give the same error classes. */
export async function buildClient(): Promise<void> {
  await Bun.write(join(SOURCE, 'generated/commands.ts'), clientTypes());
  await rm(join(OUT, 'types'), { recursive: true, force: true });
  await Bun.build({
    ...NODE_BUNDLE,
    entrypoints: [join(SOURCE, 'index.ts')],
    outdir: OUT,
    naming: 'index.cjs',
  });
  const names = Object.keys(require(join(OUT, 'index.cjs'))).join(', ');
  const types = "export * from './types/packages/client/index.js';\n";
  await Promise.all([
    $`node ${join(ROOT, 'node_modules/typescript/bin/tsc')} -p ${SOURCE}`,
    Bun.write(join(OUT, 'index.mjs'), `import client from './index.cjs';\n\nexport const { ${names} } = client;\n`),
    Bun.write(join(OUT, 'index.d.cts'), types),
    Bun.write(join(OUT, 'index.d.mts'), types),
    Bun.write(join(OUT, 'types/package.json'), '{ "type": "commonjs" }\n'),
  ]);
}
