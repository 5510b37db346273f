import { expect, test } from 'bun:test';
import { join } from 'node:path';
import { BUN, ROOT, run, useFolders } from './support/clicker.ts';

const newFolder = useFolders();
const headless = { DISPLAY: '', WAYLAND_DISPLAY: '' };

async function expectPng(path) {
  expect(Buffer.from(await Bun.file(path).bytes()).toString('latin1', 1, 4)).toBe('PNG');
}

for (const [runtime, program] of [
  ['Node', 'node'],
  ['Bun', BUN],
]) {
  test.each(['async-basic/index.mjs', 'sync-basic/index.cjs'])(`examples/%s runs on ${runtime}`, async (script) => {
    const cwd = newFolder();
    const { stdout, code } = await run([program, join(ROOT, 'examples', script)], { cwd, env: headless });
    expect({ stdout, code }).toEqual({ stdout: 'Hello, Ada!\n', code: 0 });
    await expectPng(join(cwd, `${script.split('/')[0]}.png`));
  });
}

test('npm start runs the demo, and saves its screenshot where the user is', async () => {
  const cwd = newFolder();
  const { stdout, code } = await run(['npm', '--prefix', ROOT, 'start'], { cwd, env: headless });
  expect(stdout).toContain('Read "Hello, Ada!"');
  expect(code).toBe(0);
  await expectPng(join(cwd, 'demo.png'));
});

test('npm start with arguments is clicker, exit code included', async () => {
  const start = (...args) => run(['npm', '--silent', 'start', '--', ...args], { cwd: ROOT });
  expect(await start('--version')).toMatchObject({ stdout: 'Clicker v1.0.0\n', code: 0 });
  expect((await start('no-such-command')).code).toBe(2);
});

test('examples/claude-code-mcp/session.mjs sees the greeting in the click’s reply', async () => {
  const { stdout, code } = await run(['node', join(ROOT, 'examples/claude-code-mcp/session.mjs')], { env: headless });
  expect(stdout).toContain('+ "Hello, Ada!"');
  expect(code).toBe(0);
});
