import { expect, test } from 'bun:test';
import { join } from 'node:path';
import { ROOT, run, useFolders } from '../support/clicker.ts';

const newFolder = useFolders();

test.each([
  ['stay-logged-in/index.mjs', 'Welcome back, Ada\n'],
  ['emulation/index.cjs', '393 px, light, 15.1.2030, 13:00:00\n734 px, dark, 15.1.2030, 21:00:00\n'],
])('examples/%s runs', async (script, output) => {
  const options = { cwd: newFolder(), env: { DISPLAY: '', WAYLAND_DISPLAY: '' } };
  expect(await run(['node', join(ROOT, 'examples', script)], options)).toMatchObject({ stdout: output, code: 0 });
});
