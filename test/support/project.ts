import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, BUN, ROOT, run, useFolders } from './clicker.ts';

export const RUNTIMES = [
  ['Node', 'node'],
  ['Bun', BUN],
];

/** A user's project with the built client installed, and none of this repository's other packages in reach. */
export function useProject() {
  const folder = useFolders()();
  const installed = join(folder, 'node_modules/vibium');
  cpSync(join(ROOT, 'dist/client'), join(installed, 'dist/client'), { recursive: true });
  cpSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
  symlinkSync(BINARY, join(installed, 'dist/clicker'));
  mkdirSync(join(folder, 'node_modules/@types'));
  for (const name of ['ws', '@types/node']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  let count = 0;
  const write = (source, name = `script-${++count}.mjs`) => {
    writeFileSync(join(folder, name), source);
    return join(folder, name);
  };
  return {
    folder,
    write,
    /** Runs a script that must succeed, and gives the JSON that it printed. */
    async json(runtime, source, { name = undefined, env = {} } = {}) {
      const { stdout, stderr, code } = await run([runtime, write(source, name)], { cwd: folder, env });
      if (code !== 0) throw new Error(`The script exited with ${code}:\n${stdout}\n${stderr}`);
      return JSON.parse(stdout);
    },
  };
}
