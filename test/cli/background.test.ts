import { beforeAll, expect, test } from 'bun:test';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, eventually, run } from '../support/clicker.ts';
import { logsOf, useShells } from '../support/shell.ts';
import { startSite } from '../support/site.ts';

const site = startSite();
const { call, ok, json, evaluate, sessions, spawn, files, root, env } = useShells()();
const form = site.serve(`<title>Form</title><input id="a"><input type="password" id="p"><input type="file" id="f">
  <button onclick="window.clicks = (window.clicks ?? 0) + 1">Count</button>`);

beforeAll(() => ok(['open', form, '--headless']), 60_000);

test('commands without a URL share one page and its refs', async () => {
  await ok(['open', form]);
  const { ref } = await json(['find', 'text=Count']);
  await ok(['click', ref]);
  await ok(['--headless', 'click', ref]);
  expect(await evaluate('clicks')).toBe(2);
  expect(await sessions()).toMatchObject([{ name: 'default', url: form, headless: true, idleTimeoutMs: 1_800_000 }]);
  expect(await ok(['sessions'])).toMatch(/^default {2}pid \d+ {2}idle 0m {2}http:/);
});

test('a command with a URL leaves the background browser alone, and says so', async () => {
  const other = site.serve('<title>Other</title>');
  const { stdout, stderr } = await call(['title', other.replace('http://', ''), '--headless']);
  expect(stdout).toContain('Other');
  expect(logsOf(stderr)).toMatchObject([{ level: 'warn', msg: expect.stringContaining('clicker open') }]);
  expect(await evaluate('document.title')).toBe('Form');
});

test.each([
  [['-x'], '-x'],
  [['-h'], '-h'],
  [['-5'], '-5'],
  [['-'], '-'],
  [['--force'], '--force'],
  [['--', '--json'], '--json'],
  [['--', '--help'], '--help'],
  [['--timeout', '20s', '--', '--timeout'], '--timeout'],
  [['--', '--'], '--'],
  [['https://example.test/'], 'https://example.test/'],
  [['日本語 "x" $HOME'], '日本語 "x" $HOME'],
  [[''], ''],
])('fill with %j enters %j', async (words, value) => {
  await ok(['fill', '#a', ...words]);
  expect(await evaluate('a.value')).toBe(value);
});

test('fill-form takes selectors and values in turn', async () => {
  await ok(['fill-form', '#a', '-1st', '#p', '2']);
  expect(await evaluate('[a.value, p.value]')).toEqual(['-1st', '2']);
});

test('a dialog stays open for the next command, and --json carries the report of it', async () => {
  await evaluate(`void (a.onclick = () => { a.value = prompt('Name?') ?? 'cancelled' })`);
  expect((await json(['click', '#a'])).report).toContain('Name?');
  await ok(['dialog', 'accept', 'Ada']);
  expect(await evaluate('a.value')).toBe('Ada');
  await ok(['click', '#a']);
  await ok(['dialog', 'dismiss']);
  expect(await evaluate('a.value')).toBe('cancelled');
});

test('failures, wrong usage and help are as without a background browser', async () => {
  const failed = await call(['click', '#none', '--timeout', '100ms', '--json']);
  expect([failed.code, JSON.parse(failed.stdout).error.selector]).toEqual([1, '#none']);
  expect(await call(['click', '#a', '--bogus'])).toMatchObject({ code: 2, stdout: '' });
  expect((await call(['title', '--verbose', '--quiet'])).code).toBe(2);
  expect(await ok(['click', '--help'])).toStartWith('Usage: clicker click');
});

test('relative paths are those of the caller, not of whoever opened the browser', async () => {
  const cwd = join(root, 'elsewhere');
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'note.txt'), 'from elsewhere');
  writeFileSync(join(cwd, 'page.html'), '<input type="file" id="f">');
  await ok(['open', './page.html'], { cwd });
  await ok(['upload', '#f', 'note.txt'], { cwd });
  expect(await evaluate('f.files[0].text()')).toBe('from elsewhere');
  await ok(['screenshot', '--type', 'jpeg'], { cwd });
  expect(readFileSync(join(cwd, 'screenshot.jpg')).toString('hex', 0, 2)).toBe('ffd8');
  await ok(['open', form]);
});

test('--verbose shows the log of the work, without the typed text', async () => {
  const { stdout, stderr } = await call(['type', '#p', 'hunter2', '--verbose']);
  expect(logsOf(stderr)).toContainEqual(expect.objectContaining({ level: 'debug', command: 'type' }));
  expect(stdout + stderr).not.toContain('hunter2');
  expect((await call(['title'])).stderr).toBe('');
});

test('megabytes arrive whole, and a reader may leave early', async () => {
  expect((await evaluate('"é".repeat(3e6)')) === 'é'.repeat(3e6)).toBe(true);
  const script = `set -o pipefail; "$0" eval '"x".repeat(3e6)' --json | head -c 2`;
  expect(await run(['bash', '-c', script, BINARY], { env })).toEqual({ stdout: '{"', stderr: '', code: 0 });
});

test.each(['SIGINT', 'SIGKILL'])('%s cancels the wait, so the click never comes', async (signal) => {
  await ok(['open', form]);
  await evaluate(`document.querySelector('button').disabled = true`);
  const child = spawn(['click', 'button', '--timeout', '0', '--json']);
  const isBusy = async () => (await sessions())[0].idleMs === 0;
  await eventually(isBusy);
  child.kill(signal);
  await child.exited;
  if (signal === 'SIGINT')
    expect([child.exitCode, (await child.stdout.json()).error.message]).toEqual([130, 'Interrupted.']);
  await eventually(async () => !(await isBusy()));
  await evaluate(`document.querySelector('button').disabled = false`);
  await ok(['click', 'button']);
  expect(await evaluate('clicks')).toBe(1);
});

test('one command can end the wait of another', async () => {
  const waiting = call(['wait', '#late']);
  await eventually(async () => (await sessions())[0].idleMs === 0);
  await evaluate(`document.body.insertAdjacentHTML('beforeend', '<p id="late">Here')`);
  expect((await waiting).code).toBe(0);
});

test.each([[['title']], [['open', 'about:blank']]])('%j refuses browser flags that differ', async (args) => {
  const { code, stderr } = await call([...args, '--executable-path', './other-browser']);
  expect(code).toBe(1);
  expect(stderr).toContain('not started with this --executable-path. Run clicker close');
  expect(await evaluate('location.href')).toBe(form);
});

test('only its user can open the socket', () => {
  const socket = files()
    .map((name) => join(root, 'sessions', name))
    .find((path) => statSync(path, { throwIfNoEntry: false })?.isSocket());
  expect([statSync(socket).mode & 0o777, statSync(join(root, 'sessions')).mode & 0o777]).toEqual([0o600, 0o700]);
});

test('--session and VIBIUM_SESSION keep browsers apart', async () => {
  await ok(['--session', 'second', 'open', site.serve('<title>Second</title>')]);
  const inSecond = { env: { VIBIUM_SESSION: 'second' } };
  expect((await json(['title'], inSecond)).value).toBe('Second');
  expect((await json(['title', '--session=default'], inSecond)).value).toBe('Form');
  expect((await call(['title', '--session', 'third'])).stderr).toContain('clicker open <url> --session third');
  expect((await sessions()).map(({ name }) => name)).toEqual(['default', 'second']);
  expect(await json(['close'], inSecond)).toEqual({ closed: ['second'] });
  expect(await evaluate('document.title')).toBe('Form');
});
