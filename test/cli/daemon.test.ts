import { expect, test } from 'bun:test';
import { chmodSync, copyFileSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, eventually, run } from '../support/clicker.ts';
import { useShells } from '../support/shell.ts';
import { startSite } from '../support/site.ts';

const site = startSite();
const newShell = useShells();
const page = site.serve('<title>Page</title>');

async function expectNothingLeft(shell) {
  await eventually(async () => (await shell.processes()).length === 0);
  expect(shell.files()).toEqual([]);
}

test('close ends a waiting command and leaves nothing, and may be repeated', async () => {
  const shell = newShell();
  await shell.ok(['open', page]);
  expect((await shell.processes()).length).toBeGreaterThan(1);
  const waiting = shell.call(['wait', '#never', '--timeout', '0']);
  await eventually(async () => (await shell.sessions())[0].idleMs === 0);
  expect(await shell.ok(['close'])).toBe('Closed the background browser.\n');
  expect(shell.files()).toEqual([]);
  expect(await waiting).toMatchObject({ code: 1, stderr: expect.stringContaining('closed') });
  await expectNothingLeft(shell);
  expect(await shell.json(['close'])).toEqual({ closed: [] });
  expect((await shell.call(['title'])).code).toBe(1);
});

test('after a kill the browser exits, and the next command clears the rest away', async () => {
  const shell = newShell();
  await shell.ok(['open', page]);
  const [{ pid }] = await shell.sessions();
  const waiting = shell.call(['wait', '#never', '--timeout', '0']);
  await eventually(async () => (await shell.sessions())[0].idleMs === 0);
  process.kill(pid, 'SIGKILL');
  expect(await waiting).toMatchObject({ code: 1, stderr: expect.stringContaining('ended before it answered') });
  await eventually(async () => (await shell.processes()).length === 0);
  await eventually(async () => (await run(['ps', '-p', String(pid)])).code !== 0);
  expect((await shell.call(['title'])).stderr).toContain('No background browser is open');
  await expectNothingLeft(shell);
});

test('simultaneous starts over a stale socket end in one browser', async () => {
  const shell = newShell();
  const dead = shell.spawn(['daemon']);
  await dead.stdout.getReader().read();
  dead.kill('SIGKILL');
  await dead.exited;
  expect(shell.files()).toHaveLength(2);
  await Promise.all([1, 2, 3, 4].map(() => shell.ok(['open', page])));
  const sessions = await shell.sessions();
  expect(sessions).toHaveLength(1);
  expect(shell.files().filter((name) => name.startsWith('vibium-profile'))).toHaveLength(1);
  process.kill(sessions[0].pid, 'SIGTERM');
  await expectNothingLeft(shell);
});

test('it exits when idle, and a running command is not idleness', async () => {
  const shell = newShell();
  await shell.ok(['open', page, '--idle-timeout', '0']);
  const waiting = shell.call(['wait', '#never', '--timeout', '0']);
  await eventually(async () => (await shell.sessions())[0].idleMs === 0);
  await shell.ok(['open', page, '--idle-timeout', '1ms']);
  await shell.ok(['open', site.serve('<p id="never">Here')]);
  expect((await waiting).code).toBe(0);
  await expectNothingLeft(shell);
});

test('open replaces the daemon of another binary, and other commands leave it be', async () => {
  const shell = newShell();
  const other = join(shell.root, 'other-clicker');
  copyFileSync(BINARY, other);
  await run(['touch', '-t', '202001010000', other]);
  expect((await run([other, 'open', page], { env: shell.env })).code).toBe(0);
  const [before] = await shell.sessions();
  expect(await shell.call(['title'])).toMatchObject({ code: 1, stderr: expect.stringContaining('another build') });
  expect((await shell.call(['open', page])).stderr).toContain('Replacing the background browser');
  expect(await shell.evaluate('document.title')).toBe('Page');
  expect(await shell.processes()).not.toContain(before.pid);
  await shell.ok(['close']);
});

test('a browser that cannot start is explained, and leaves no daemon', async () => {
  const shell = newShell();
  const { code, stderr } = await shell.call(['open', page, '--executable-path', './missing']);
  expect(code).toBe(1);
  expect(stderr).toContain(`Could not start the browser: ${join(shell.root, 'missing')}`);
  await expectNothingLeft(shell);
});

test('a path among the browser flags is the same from any folder, and a crashed browser is replaced', async () => {
  const shell = newShell();
  const cwd = join(shell.root, 'deleted');
  mkdirSync(cwd);
  symlinkSync((await shell.json(['paths'])).browser, join(shell.root, 'browser'));
  const { stderr } = await shell.call(['open', page, '--executable-path', '../browser', '--verbose'], { cwd });
  rmSync(cwd, { recursive: true });
  await shell.ok(['title', '--executable-path', './browser']);
  process.kill(Number(/"pid":(\d+)/.exec(stderr)[1]), 'SIGKILL');
  await eventually(async () => (await shell.call(['url', '--json'])).stdout.includes('A new browser was started'));
  await shell.ok(['open', page]);
  await shell.ok(['close']);
});

test('a secrets file is the opener’s, whoever types from it', async () => {
  const shell = newShell();
  writeFileSync(join(shell.root, 'keys.env'), 'KEY=hunter2-secret');
  await shell.ok(['open', site.serve('<input id="a">'), '--secrets', 'keys.env']);
  const cwd = join(shell.root, 'sessions');
  const { stdout, stderr, code } = await shell.call(['fill', '#a', '{{KEY}}', '--json', '--verbose'], { cwd });
  expect([code, await shell.evaluate('a.value.length')]).toEqual([0, 14]);
  expect(stdout + stderr).not.toContain('hunter2');
  expect((await shell.call(['title', '--secrets', 'keys.env'], { cwd })).stderr).toContain('this --secrets');
  await shell.ok(['close', '--all']);
});

test('it exits when its socket is deleted', async () => {
  const shell = newShell();
  await shell.ok(['open', page]);
  rmSync(join(shell.root, 'sessions'), { recursive: true });
  await eventually(async () => (await shell.processes()).length === 0);
  expect(await shell.sessions()).toEqual([]);
});

test('a cache path too long for a socket works', async () => {
  const shell = newShell();
  const options = { env: { VIBIUM_CACHE_DIR: join(shell.root, 'long'.repeat(40)), VIBIUM_SESSION: 'n'.repeat(64) } };
  await shell.ok(['open', page], options);
  expect((await shell.json(['title'], options)).value).toBe('Page');
  expect((await shell.json(['close', '--all'], options)).closed).toEqual(['n'.repeat(64)]);
});

test('a folder of sessions that others can open is refused', async () => {
  const shell = newShell();
  mkdirSync(join(shell.root, 'sessions'));
  chmodSync(join(shell.root, 'sessions'), 0o777);
  expect(await shell.call(['open', page])).toMatchObject({ code: 1, stderr: expect.stringContaining('only you') });
});
