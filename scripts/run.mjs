// The entry of every npm script. It runs on plain Node, since Bun is among the things that it installs.
import { join } from 'node:path';
import { BINARY, BUN, ROOT, run } from './commands.mjs';
import { ensureBrowser, ensureBuild, ensureDependencies } from './setup.mjs';

const [task = '', ...args] = process.argv.slice(2);

ensureDependencies();
ensureBuild();
if (task === 'start') {
  ensureBrowser();
  // npm runs scripts in the project's folder, and the user's paths are relative to their own.
  const cwd = process.env.INIT_CWD ?? process.cwd();
  process.exitCode =
    args.length > 0
      ? run(BINARY, args, { cwd })
      : run(process.execPath, [join(ROOT, 'examples/demo/demo.mjs')], { cwd });
} else if (task !== 'build') {
  process.exitCode = run(BUN, [join(ROOT, 'scripts', `${task}.ts`), ...args]);
}
