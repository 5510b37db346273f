import { expect, test } from 'bun:test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, eventually, run } from '../support/clicker.ts';
import { logsOf, useShells } from '../support/shell.ts';
import { never, startSite } from '../support/site.ts';

const site = startSite();
const newShell = useShells();
const { call, ok, json, root, env, spawn, processes } = newShell();
const next = site.serve('<title>Next</title>');
const form = site.serve(`<title>Form</title><body style="margin:0">
  <a href="${next}" style="display:block;width:80px;height:20px">Go on</a><input value="x"><button disabled>No</button>`);

test('navigate takes a host and port, and leaves no process', async () => {
  const { stdout, stderr, code } = await call(['navigate', form.replace('http://', ''), '--headless']);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain(form);
  expect(stdout).toContain('Form');
  await eventually(async () => (await processes()).length === 0);
});

test('a relative path and a host name are URLs', async () => {
  writeFileSync(join(root, 'my page.html'), '<title>On disk</title>');
  expect((await json(['title', './my page.html'])).value).toBe('On disk');
  const named = form.replace('http://localhost', 'shop.test');
  expect((await json(['url', named])).value).toBe(`http://${named}`);
});

test('find prints the tag, text and box', async () => {
  expect(await ok(['find', form, 'a'])).toContain('tag=a text="Go on" box={x:0, y:0, width:80, height:20}');
});

test('click prints the URL afterwards', async () => {
  expect(await ok(['click', form, 'a', '--timeout', '20s'])).toContain(next);
});

test('type takes text that starts with a dash, and prints the new value', async () => {
  expect(await ok(['type', form, 'input', '-5 --dash', '--headless'])).toContain('x-5 --dash');
});

test('check-actionable prints a line for each check', async () => {
  expect(await ok(['check-actionable', form, 'button'])).toMatch(
    /^✓ Visible\n✓ Stable\n✓ ReceivesEvents\n✗ Enabled.*\n✗ Editable.*\n$/,
  );
});

test('screenshot saves a PNG of 1280 by 720 where -o says', async () => {
  await ok(['screenshot', form, '-o', 'shots/a.png']);
  const png = readFileSync(join(root, 'shots/a.png'));
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(['PNG', 1280, 720]);
});

test('megabytes arrive whole in a pipe that is read late', async () => {
  const script = `"$0" eval "$1" '"é".repeat(3e6)' --json --quiet | (read -r -n1; sleep 0.3; printf '{'; cat)`;
  const { stdout } = await run(['bash', '-c', script, BINARY, form], { env });
  expect(JSON.parse(stdout).value === 'é'.repeat(3e6)).toBe(true);
});

test('a failure is exit code 1, and with --json one value on stdout', async () => {
  const { stdout, stderr, code } = await call(['click', form, '#none', '--timeout', '200ms', '--json', '--quiet']);
  expect({ code, stderr }).toEqual({ code: 1, stderr: '' });
  expect(JSON.parse(stdout).error).toMatchObject({ code: 'no such element', selector: '#none' });
  const thrown = await call(['eval', form, 'throw new Error("from the page")', '--headless']);
  expect(thrown).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('from the page') });
});

test('Ctrl+C ends a wait with code 130 and one JSON value', async () => {
  const url = site.serve(never);
  const child = spawn(['navigate', url, '--json']);
  await eventually(() => site.requestsFor(url).length > 0);
  child.kill('SIGINT');
  expect(await child.exited).toBe(130);
  expect(JSON.parse(await child.stdout.text()).error.message).toBe('Interrupted.');
  await eventually(async () => (await processes()).length === 0);
});

test('launch-test prints the version and the connection, and warns that there is no display', async () => {
  const { stdout, stderr } = await call(['launch-test']);
  expect(stdout).toMatch(/Browser: .*\d+\.\d+[\s\S]*Connection: WebDriver BiDi/);
  if (process.platform === 'linux') expect(logsOf(stderr).map(({ level }) => level)).toEqual(['warn']);
});

test('bidi-test prints the status, and --verbose adds debug logs as JSON', async () => {
  const { stdout, stderr } = await call(['bidi-test', '--json', '--verbose']);
  expect(JSON.parse(stdout)).toMatchObject({ ready: expect.any(Boolean), message: expect.any(String) });
  expect(logsOf(stderr)).toContainEqual(expect.objectContaining({ level: 'debug', msg: 'Starting the browser' }));
});

test('ws-test sends the lines of stdin and prints the replies', async () => {
  const server = Bun.serve({
    hostname: '127.0.0.1',
    port: 0,
    fetch: (request, server) => void server.upgrade(request),
    websocket: { message: (socket, text) => void socket.send(`got ${text}`) },
  });
  const url = `ws://127.0.0.1:${server.port}`;
  expect(await ok(['ws-test', url], { stdin: 'one\r\n\ntwo' })).toBe('got one\ngot two\n');
  expect(await json(['ws-test', url], { stdin: 'one\n' })).toEqual(['got one']);
  await server.stop(true);
  expect(await call(['ws-test', url])).toMatchObject({ code: 1, stderr: expect.stringContaining('Could not connect') });
});
