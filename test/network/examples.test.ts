import { expect, test } from 'bun:test';
import { join } from 'node:path';
import { har as validateHar } from 'har-validator';
import { ROOT, run, useFolders } from '../support/clicker.ts';

const newFolder = useFolders();
const example = (script, cwd) =>
  run(['node', join(ROOT, 'examples', script)], { cwd, env: { DISPLAY: '', WAYLAND_DISPLAY: '' } });

test('examples/console finds the page’s fault', async () => {
  const { stdout, code } = await example('console/index.mjs', newFolder());
  expect(stdout).toMatch(/^warning: The cart is empty\nTypeError: .*'price'.*\n +at .*checkOut .*page\.html:\d+/);
  expect(stdout).toEndWith('1 error\n');
  expect(code).toBe(0);
});

test('examples/network mocks a whole site through the sync API', async () => {
  const cwd = newFolder();
  const { stdout, code } = await example('network/index.cjs', cwd);
  expect({ stdout, code }).toEqual({ stdout: '200 Ada\nHello, Ada!\n', code: 0 });
  const har = await Bun.file(join(cwd, 'network.har')).json();
  await validateHar(har);
  expect(har.log.entries.at(-1).response.content.text).toBe('{"name":"Ada"}');
});
