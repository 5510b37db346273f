// `npm test`: the linter, the type checker, and every test.
import { join } from 'node:path';
import { ROOT, run } from './commands.mjs';
import { runTests } from './run-tests.ts';

const tool = (path: string, ...args: string[]): number => run('node', [join(ROOT, 'node_modules', path), ...args]);

const checks = [tool('@biomejs/biome/bin/biome', 'ci', '--error-on-warnings'), tool('typescript/bin/tsc')];
// Each file gets globals of its own this way, and much of a test's time goes into waiting for a browser.
const tests = await runTests(['--parallel=2', ...process.argv.slice(2)]);
if (checks.some(Boolean)) console.error('The linter or the type checker failed: see the start of the output.');
process.exitCode = tests || Math.max(...checks);
