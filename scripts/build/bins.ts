import { chmod, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT } from '../commands.mjs';
import { NODE_BUNDLE } from './client.ts';

const OUT = join(ROOT, 'dist/bin');
const FILES = { clicker: 'clicker', vibium: 'vibium', postinstall: 'postinstall.js' };

/** Builds the package's bins and its install script, each as one file for Node. */
export async function buildBins(): Promise<void> {
  // Postinstall may have left a hard link to the binary here, which must not be written through.
  await rm(OUT, { recursive: true, force: true });
  for (const [entry, file] of Object.entries(FILES)) {
    const { outputs } = await Bun.build({ ...NODE_BUNDLE, entrypoints: [join(ROOT, 'npm/vibium', `${entry}.ts`)] });
    await Bun.write(join(OUT, file), `#!/usr/bin/env node\n${await outputs[0]?.text()}`);
    await chmod(join(OUT, file), 0o755);
  }
  await Bun.write(join(OUT, 'package.json'), '{ "type": "commonjs" }\n');
}
