// `npm run test:all`: `npm test`, a Selenium Grid with two nodes, and the behaviour tests on Firefox.
// `npm run test:all -- firefox` runs one of these parts, and hands it any further arguments.
import { join } from 'node:path';
import { BUN, ROOT, run } from './commands.mjs';
import { runOnFirefox } from './firefox-tests.ts';
import { runTests } from './run-tests.ts';

const PARTS: Record<string, (args: string[]) => number | Promise<number>> = {
  test: (args) => run(BUN, [join(ROOT, 'scripts', 'test.ts'), ...args]),
  grid: (args) => runTests(['./test/browsers/fleet.check.ts', ...args]),
  firefox: runOnFirefox,
  'firefox-session': (args) => runTests(['./test/browsers/firefox-session.check.ts', ...args]),
};

const [only, ...args] = process.argv.slice(2);
const chosen = Object.entries(PARTS).filter(([name]) => only === undefined || name === only);
if (chosen.length === 0) console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
const failed: string[] = [];
for (const [name, part] of chosen) if ((await part(args)) !== 0) failed.push(name);
if (failed.length > 0) console.error(`These parts failed: ${failed.join(', ')}.`);
process.exitCode = chosen.length === 0 ? 2 : Math.min(failed.length, 1);
