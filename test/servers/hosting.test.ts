import { afterAll, describe, expect, test } from 'bun:test';
import { join } from 'node:path';
import fc from 'fast-check';
import { browser } from 'vibium';
import { depthRefusal } from '../../packages/clicker/hosting/message-limits.ts';
import { failureOf } from '../support/browser.ts';
import { clicker, eventually, useFolders } from '../support/clicker.ts';
import { usePlaces } from '../support/processes.ts';
import { connectBidi } from '../support/serve.ts';
import { startSite } from '../support/site.ts';
import { bearer, nested, silentBrowser, startHosted, TOKEN } from './hosted.ts';

const newFolder = useFolders();
const newPlace = usePlaces();
const site = startSite();
const env = silentBrowser(newFolder());
const server = await startHosted(['serve', '--max-sessions', '1', '--allowed-hosts', 'farm.test', '--verbose'], {
  env,
});
afterAll(() => server[Symbol.asyncDispose]());

test.each([
  [['serve', '--host', '0.0.0.0'], 'VIBIUM_TOKEN'],
  [['serve', '--allowed-hosts', 'farm.test'], 'VIBIUM_TOKEN'],
  [['mcp', '--http', '--host', '::'], 'VIBIUM_TOKEN'],
  [['mcp', '--host', '127.0.0.1'], '--host needs --http'],
  [['serve', '--host', 'http://localhost'], 'no scheme or port'],
  [['serve', '--host', '127.0.0.1', '--profile', 'work'], '--profile cannot go with --host'],
  [['serve', '--host', '127.0.0.1', '--remote', 'ws://127.0.0.1:1'], 'cannot go with --host'],
  [['serve', '--max-sessions', '0'], 'from 1'],
  [['serve', '--allow-folder', '.'], 'needs --host'],
  [['serve', '--secrets', join(newFolder(), 'missing.env')], 'missing.env'],
])('wrong settings stop the start, and say why (%#)', async (args, words) => {
  const { code, stdout, stderr } = await clicker(args);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(words);
});

describe('beyond loopback', () => {
  test.each([
    [{}, 200],
    [{ Host: 'farm.test' }, 200],
    [{ Host: '192.0.2.7:9515' }, 200],
    [{ Host: 'farm.test', Origin: 'https://farm.test' }, 200],
    [{ Host: 'rebound.test' }, 403],
    [{ Host: 'farm.test', Origin: 'https://other.test' }, 403],
    [{ Origin: 'null' }, 403],
    [{ Authorization: '' }, 401],
    [{ Authorization: `Bearer ${TOKEN}x` }, 401],
  ])('%j gets %d', async (headers, status) => {
    expect((await server.request('GET', '/v1/openapi.json', undefined, headers)).status).toBe(status);
  });

  test('the token is not logged, wherever a client puts it', async () => {
    const before = server.output.stderr.length;
    await server.request('GET', `/${TOKEN}?token=${TOKEN}`, undefined, { Origin: `http://${TOKEN}.test` });
    await eventually(() => server.output.stderr.slice(before).includes('Web pages'));
    expect(server.output.stderr + server.output.stdout).not.toContain(TOKEN);
  });

  test('/health tells a stranger the status, and no more', async () => {
    const { status, body } = await server.request('GET', '/health', undefined, { Authorization: '', Host: 'probe' });
    expect([status, body]).toEqual([200, { status: 'ok' }]);
  });

  test('--max-sessions counts both doors, and a place is free again when its client leaves', async () => {
    {
      using _ = await connectBidi(server.url, bearer);
      const { status, body } = await server.request('POST', '/v1/sessions');
      expect([status, body.error.message]).toEqual([503, expect.stringContaining('--max-sessions is 1')]);
      expect((await failureOf(browser.connect(server.url, { token: TOKEN }))).message).toContain('--max-sessions');
    }
    await eventually(async () => (await server.sessions()) === 0);
  });

  test('a message that is too large or too deep is refused by its id, without the browser', async () => {
    using bidi = await connectBidi(server.url, bearer);
    expect((await bidi.send('vibium:evaluate', { script: 'x'.repeat(16 * 2 ** 20) })).message).toContain('16 MiB');
    const deep = await bidi.exchange(`{"method":"script.evaluate","params":{"a":${nested(1e6)}},"id":7}`, 7);
    expect(deep).toMatchObject({ error: 'invalid argument', message: expect.stringContaining('2000 levels') });
  });
});

test('brackets and quotes in strings are no nesting', () => {
  const text = fc.string({ unit: fc.constantFrom(...'[]{}"\\a') });
  const holds = fc.property(text, fc.constantFrom(1999, 2000), (value, depth) => {
    expect(depthRefusal(`[${JSON.stringify(value)},${nested(depth)}]`) === undefined).toBe(depth === 1999);
  });
  fc.assert(holds, { seed: 9515 });
});

test('an idle client is told why its session ends, and leaves nothing', async () => {
  const place = newPlace();
  await using idle = await startHosted(['serve', '--idle-timeout', '300ms'], { env: { ...env, ...place.env } });
  using bidi = await connectBidi(idle.url, bearer);
  expect(await bidi.closed).toMatchObject({ reason: expect.stringContaining('idle for 300ms') });
  await eventually(async () => (await idle.sessions()) === 0);
  expect(place.files()).toEqual([]);
});

describe('SIGTERM', () => {
  test('lets a running command finish, refuses newcomers, and leaves nothing', async () => {
    const place = newPlace();
    await using draining = await startHosted(['serve', '--drain-timeout', '0'], { env: place.env });
    const { promise, resolve } = Promise.withResolvers();
    const url = site.serve(() => promise);
    using bidi = await connectBidi(draining.url, bearer);
    const loading = bidi.ok('vibium:navigate', { url, timeout: 0 });
    await eventually(() => site.requestsFor(url).length, 60_000);
    await place.watch(draining.child.pid);

    draining.child.kill('SIGTERM');
    await eventually(async () => (await draining.request('GET', '/health')).status === 503);
    expect((await draining.request('POST', '/v1/sessions')).body.error.message).toContain('shutting down');
    resolve('<title>Late</title>');
    expect((await loading).title).toBe('Late');
    expect((await bidi.closed).reason).toContain('shutting down');
    expect(await draining.child.exited).toBe(143);
    await place.expectNothing();
  });

  test.each([
    ['at --drain-timeout', '200ms', []],
    ['at a second signal', '0', ['SIGTERM']],
  ])('ends a command that would never finish %s', async (_, limit, more) => {
    await using stuck = await startHosted(['serve', '--verbose', '--drain-timeout', limit], { env });
    using bidi = await connectBidi(stuck.url, bearer);
    bidi.socket.send(JSON.stringify({ id: 1, method: 'vibium:title' }));
    await bidi.exchange('not JSON', null);
    stuck.child.kill('SIGTERM');
    await eventually(() => stuck.output.stderr.includes('Draining'));
    for (const signal of more) stuck.child.kill(signal);
    expect(await stuck.child.exited).toBe(143);
  });
});
