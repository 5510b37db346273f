import { describe, expect, test } from 'bun:test';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, eventually } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { usePlaces } from '../support/processes.ts';
import { connectBidi, startProgram, startServe } from '../support/serve.ts';

const newPlace = usePlaces();
const SIGNALS = [
  ['SIGINT', 130],
  ['SIGTERM', 143],
];

async function serveWithBrowser(place = newPlace()) {
  const server = await startServe({ env: place.env });
  const bidi = await connectBidi(server.url);
  await bidi.firstContext();
  return { ...server, ...(await place.watch(server.child.pid)), bidi, place };
}

/** Speaks to the MCP server by hand, since the SDK's client sends signals of its own when it closes. */
async function mcpInACall() {
  const place = newPlace();
  const server = startProgram([BINARY, 'mcp', '--headless'], { env: place.env });
  const send = (id, method, params) => {
    server.child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`);
    server.child.stdin.flush();
  };
  send(1, 'initialize', { capabilities: {} });
  send(2, 'tools/call', { name: 'browser_launch', arguments: { headless: true } });
  await server.says(/"id":2\b/);
  send(3, 'tools/call', { name: 'browser_find', arguments: { selector: '#never' } });
  await place.watch(server.child.pid);
  return { ...server, place };
}

describe('serve', () => {
  test.each(SIGNALS)('leaves nothing after %s', async (signal, code) => {
    await using server = await serveWithBrowser();
    server.child.kill(signal);
    await server.place.expectNothing();
    expect(await server.child.exited).toBe(code);
  });

  test('ends the browser of a client that breaks off, even if it hangs, and no other', async () => {
    await using server = await serveWithBrowser();
    const { place } = server;
    const [profile] = place.files().filter((name) => name.startsWith('vibium-profile'));
    using other = await connectBidi(server.url);
    await other.firstContext();
    expect(await place.browsers()).toHaveLength(2);

    process.kill(server.browser, 'SIGSTOP');
    server.bidi.socket.terminate();
    await eventually(() => !place.files().includes(profile));
    expect((await place.browsers()).map(({ pid }) => pid === server.browser)).toEqual([false]);
    expect(await other.ok('vibium:evaluate', { script: '6 * 7' })).toEqual({ value: 42 });

    other.socket.close();
    await place.expectNothing({ but: [server.child.pid] });
  });

  test.each(['a disconnect', 'SIGTERM'])('leaves nothing after %s while the browser starts', async (ending) => {
    const place = newPlace();
    await using server = await startServe({ env: place.env });
    using bidi = await connectBidi(server.url);
    await eventually(async () => (await place.browsers()).length);
    await place.watch(server.child.pid);
    if (ending === 'SIGTERM') server.child.kill(ending);
    else bidi.socket.close();
    await place.expectNothing({ but: ending === 'SIGTERM' ? [] : [server.child.pid] });
  });

  test('leaves no process after SIGKILL, and the next launch removes its profile and nothing else', async () => {
    await using killed = await serveWithBrowser();
    const { place } = killed;
    killed.child.kill('SIGKILL');
    await killed.child.exited;
    await place.expectNoProcesses();
    expect(place.files()).toContainEqual(expect.stringContaining(`vibium-profile-${killed.child.pid}-`));

    const kept = [`other-profile-${killed.child.pid}-abc`, `vibium-profile-${process.pid}-alive`];
    for (const name of kept) mkdirSync(join(place.env.TMPDIR, name));
    await using next = await serveWithBrowser(place);
    await next.bidi.ok('session.end');
    expect(place.files().sort()).toEqual(kept);
  });

  test('fails the waiting calls when the browser dies, and closes with 4000', async () => {
    await using server = await serveWithBrowser();
    const { bidi } = server;
    const target = { context: await bidi.firstContext() };
    const waiting = [
      bidi.send('vibium:find', { selector: '#never', timeout: 0 }),
      bidi.send('script.evaluate', { expression: 'new Promise(() => {})', target, awaitPromise: true }),
    ];
    await bidi.ok('vibium:title');
    process.kill(server.browser, 'SIGKILL');
    expect((await Promise.all(waiting)).map(({ error }) => error)).toEqual(['browser crashed', 'browser crashed']);
    expect((await bidi.closed).code).toBe(4000);
    await server.place.expectNothing({ but: [server.child.pid] });
  });
});

describe('mcp', () => {
  test.each(SIGNALS)('leaves nothing after %s', async (signal, code) => {
    await using server = await mcpInACall();
    server.child.kill(signal);
    await server.place.expectNothing();
    expect(await server.child.exited).toBe(code);
  });

  test('exits and leaves nothing when stdin ends in the middle of a call', async () => {
    await using server = await mcpInACall();
    server.child.stdin.end();
    expect(await server.child.exited).toBe(0);
    await server.place.expectNothing();
  });

  test('leaves no process after SIGKILL', async () => {
    await using server = await mcpInACall();
    server.child.kill('SIGKILL');
    await server.place.expectNoProcesses();
  });

  test('fails the waiting call when the browser dies, starts a new one and says so, and browser_quit ends that', async () => {
    const place = newPlace();
    await using mcp = await startMcp([], { env: place.env });
    await mcp.ok('launch', { headless: true });
    const { browser } = await place.watch(mcp.pid);
    const waiting = mcp.fails('find', { selector: '#never' });
    await mcp.client.ping();
    process.kill(browser, 'SIGKILL');
    expect(await waiting).toContain('The browser crashed');
    expect(await mcp.ok('find', { selector: 'body' })).toContain('A new browser was started');
    expect((await place.watch(mcp.pid)).browser).not.toBe(browser);
    await mcp.ok('quit');
    await place.expectNothing({ but: [mcp.pid] });
  });
});
