import { afterAll, beforeEach, expect, test } from 'bun:test';
import { browser } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { BINARY, clicker, eventually, run } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';

/** A WebDriver server with no browser: it notes each request, and its socket knows only how to end a session. */
let requests;
let onNewSession;
const server = Bun.serve({
  hostname: '127.0.0.1',
  port: 0,
  async fetch(request, server) {
    const { method, headers } = request;
    const { pathname } = new URL(request.url);
    const body = method === 'POST' ? await request.json() : undefined;
    requests.push({ line: `${method} ${pathname}`, headers: headers.toJSON(), body });
    if (pathname === '/bidi') return void server.upgrade(request);
    return method === 'POST' ? onNewSession() : Response.json({ value: null });
  },
  websocket: {
    message(socket, text) {
      const { id, method } = JSON.parse(text);
      requests.push({ line: method });
      if (method === 'session.end') return socket.close();
      const result = { sessionId: 's1', capabilities: { browserName: 'bare', browserVersion: '2' } };
      const refusal = { type: 'error', error: 'unknown error', message: 'Out of order' };
      socket.send(JSON.stringify({ id, ...(method === 'session.new' ? { type: 'success', result } : refusal) }));
    },
  },
});
afterAll(() => void server.stop(true));
const host = `127.0.0.1:${server.port}`;
const remote = `http://${host}/wd/hub`;
const session = (more = { webSocketUrl: `ws://${host}/bidi` }) =>
  Response.json({ value: { sessionId: 's1', capabilities: { browserName: 'firefox', browserVersion: '1', ...more } } });
const lines = () => requests.map(({ line }) => line);
const DELETE = 'DELETE /wd/hub/session/s1';

beforeEach(() => {
  requests = [];
  onNewSession = session;
});

test('the library keeps the URL’s key off the command line', async () => {
  const key = crypto.randomUUID();
  let processes;
  onNewSession = async () => {
    processes = (await run(['ps', 'axww', '-o', 'command='])).stdout;
    return new Response('Full', { status: 500 });
  };
  await failureOf(browser.launch({ remote: `http://me:${key}@${host}/wd/hub` }));
  expect(requests[0].headers.authorization).toBe(`Basic ${btoa(`me:${key}`)}`);
  expect(processes).toContain('--exit-with-stdin');
  expect(processes).not.toContain(key);
});

test('capabilities, headers and the URL’s key reach the server, and the key is never shown', async () => {
  const { stdout, stderr } = await clicker([
    ...['launch-test', '--verbose', '--headless', '--browser=firefox', `--remote=http://me:s3%40cret@${host}/wd/hub/`],
    ...['--capabilities={"vendor:options":{"os":"x"},"moz:firefoxOptions":{"args":["-a"]}}'],
    ...['--remote-headers={"X-Team":"blue"}'],
  ]);
  expect(stdout).toContain('Firefox/1');
  expect(stdout + stderr).not.toContain('cret');
  expect(lines()).toEqual(['POST /wd/hub/session', 'GET /bidi', DELETE]);
  for (const { headers } of requests) {
    expect(headers).toMatchObject({ 'x-team': 'blue', authorization: `Basic ${btoa('me:s3@cret')}` });
  }
  expect(requests[0].body.capabilities.alwaysMatch).toMatchObject({
    browserName: 'firefox',
    webSocketUrl: true,
    'vendor:options': { os: 'x' },
    'moz:firefoxOptions': { args: ['-a', '--headless'] },
  });
});

test('headers do not follow the socket to another host', async () => {
  onNewSession = () => session({ webSocketUrl: `ws://localhost:${server.port}/bidi` });
  await clicker(['launch-test', '--remote', remote, '--remote-headers={"X-Key":"k"}']);
  expect(requests.map(({ headers }) => headers['x-key'])).toEqual(['k', undefined, 'k']);
});

test.each([
  ['it offers no BiDi', () => session({}), 'does not offer WebDriver BiDi'],
  ['its browser does not work', session, 'Out of order'],
])('the session is deleted when %s', async (_, answer, words) => {
  onNewSession = answer;
  expect((await failureOf(browser.launch({ remote }))).message).toContain(words);
  expect(lines().filter((line) => line === DELETE)).toHaveLength(1);
});

test('a session that leaves the queue as we are being stopped is deleted', async () => {
  const queue = Promise.withResolvers();
  onNewSession = () => queue.promise;
  const child = Bun.spawn([BINARY, 'launch-test', '--remote', remote], { stdout: 'ignore', stderr: 'ignore' });
  await eventually(() => requests.length > 0);
  child.kill('SIGTERM');
  queue.resolve(session());
  await child.exited;
  expect(lines()).toContain(DELETE);
});

test('a refusal is given in the server’s own words', async () => {
  onNewSession = () => Response.json({ value: { message: 'No such plan\nBuild info: 4' } }, { status: 401 });
  await using mcp = await startMcp(['--remote', remote]);
  expect(await mcp.fails('snapshot')).toContain('it answered 401: No such plan. Check the name and key');
});

test('a bare BiDi socket gets session.new, and session.end', async () => {
  expect((await clicker(['launch-test', '--remote', `ws://${host}/bidi`])).stdout).toContain('Bare/2');
  expect(lines()).toEqual(['GET /bidi', 'session.new', 'session.end']);
});

test.each(
  [
    ['--executable-path', ['--remote', remote, '--executable-path=/x']],
    ['--executable-path', ['--cdp', host, '--executable-path=/x']],
    ['--profile', ['--browser=firefox', '--profile=work']],
    ['--proxy', ['--remote', remote, `--proxy={"server":"${host}"}`]],
    ['--ignore-https-errors', ['--cdp', host, '--ignore-https-errors']],
    ['--remote', ['--cdp', host, '--remote', remote]],
    ['--cdp', ['--cdp', host, '--browser=firefox']],
    ['--headless', ['--remote', `ws://${host}/bidi`, '--headless']],
    ['--browser', ['--remote', remote, '--browser=edge', '--capabilities={"browserName":"safari"}']],
    ['--capabilities', ['--capabilities={}']],
    ['--remote-headers', ['--browser=firefox', '--remote-headers={}']],
  ].map(([flag, args], index) => [index, flag, args]),
)('case %d: %s is refused by name', async (_, flag, args) => {
  const { code, stderr } = await clicker(['launch-test', ...args]);
  expect(stderr).toContain(`(${flag}) is not supported`);
  expect([code > 0, requests]).toEqual([true, []]);
});
