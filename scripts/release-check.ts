// `npm run release-check`: packs a release, then installs and runs it in every way that users will.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BUN, ROOT, step } from './commands.mjs';
import { runTests } from './run-tests.ts';

// The checks need a registry and minutes of time, so their names keep them out of `npm test`.
const CHECKS = 'test/package/release';

step('Packing', BUN, ['scripts/pack.ts']);
const checks = readdirSync(join(ROOT, CHECKS)).filter((file) => file.endsWith('.check.ts'));
const files = ['./test/package/tarballs.test.ts', ...checks.map((file) => `./${CHECKS}/${file}`)];
process.exitCode = await runTests([...files, ...process.argv.slice(2)]);
