import { afterAll, expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { ListRootsRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { failureOf } from '../support/browser.ts';
import { eventually } from '../support/clicker.ts';
import { usePlaces } from '../support/processes.ts';
import { startSite } from '../support/site.ts';
import { bearer, nested, startHosted } from './hosted.ts';

const place = usePlaces()();
const site = startSite();
const server = await startHosted(['mcp', '--http', '--max-sessions', '2', '--tools', 'all'], {
  env: place.env,
  cwd: place.folder,
});
afterAll(() => server[Symbol.asyncDispose]());
const HEADERS = { 'Content-Type': 'application/json', Accept: 'application/json, text/event-stream' };
const clientInfo = { name: 'test', version: '1' };
const initialize = {
  jsonrpc: '2.0',
  id: 1,
  method: 'initialize',
  params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo },
};

async function connect({ origin } = server) {
  const client = new Client(clientInfo, { capabilities: { roots: {} } });
  client.setRequestHandler(ListRootsRequestSchema, () => ({ roots: [{ uri: `file://${place.folder}` }] }));
  const transport = new StreamableHTTPClientTransport(new URL(`${origin}/mcp`), { requestInit: { headers: bearer } });
  await client.connect(transport);
  const call = async (name, params = {}) =>
    (await client.callTool({ name: `browser_${name}`, arguments: params })).content[0].text;
  return { client, transport, call };
}

test.each([
  [initialize, { Authorization: '' }, 401],
  [initialize, { Origin: 'https://example.test' }, 403],
  [initialize, { Host: 'rebound.test' }, 403],
  [initialize, { Accept: 'text/html' }, 406],
  [{ jsonrpc: '2.0', id: 1, method: 'ping' }, {}, 400],
  [{ jsonrpc: '2.0', id: 1, method: 'ping' }, { 'Mcp-Session-Id': 'none' }, 404],
  [nested(2001), {}, 400],
  [Buffer.alloc(16 * 2 ** 20 + 1, ' '), {}, 413],
])('a wrong request gets a JSON-RPC error, and holds no session (%#)', async (body, headers, status) => {
  const answer = await server.request('POST', '/mcp', body, { ...HEADERS, ...headers });
  expect(answer).toMatchObject({ status, body: { jsonrpc: '2.0', error: { message: expect.any(String) } } });
  expect(await server.sessions()).toBe(0);
});

test('each client has its own browser, which ends with a DELETE or a disconnect', async () => {
  const [first, second] = [await connect(), await connect()];
  expect((await failureOf(connect())).message).toContain('--max-sessions is 2');
  const url = site.serve('<input type=file>');
  await Promise.all([first, second].map(({ call }) => call('navigate', { url })));
  await place.watch(server.child.pid);
  await first.call('evaluate', { script: 'document.cookie = "who=first"' });
  expect(await second.call('evaluate', { script: '"cookies: " + document.cookie.length' })).toContain('cookies: 0');

  // Neither the roots that a remote client claims nor the server's working folder are open to it.
  const file = join(place.folder, 'private.txt');
  writeFileSync(file, 'private');
  expect(await first.call('upload', { selector: 'input', files: [file] })).toContain('outside the folders');
  expect(await first.call('navigate', { url: file })).toContain('may not open file:');
  expect(await first.call('screenshot', { filename: file })).toContain('outside the folders');
  expect(await first.call('screenshot', { filename: 'shot.png' })).toContain('vibium-client-');

  await first.transport.terminateSession();
  expect(await place.browsers()).toHaveLength(1);
  await Promise.all([first.client.close(), second.client.close()]);
  await place.expectNothing({ but: [server.child.pid] });
});

test('on loopback it needs no token, and an idle session ends', async () => {
  await using local = await startHosted(['mcp', '--http', '--idle-timeout', '200ms'], {
    host: [],
    env: { VIBIUM_TOKEN: '' },
  });
  const { status, headers } = await local.request('POST', '/mcp', initialize, { ...HEADERS, Authorization: '' });
  expect(status).toBe(200);
  await eventually(async () => (await local.sessions()) === 0);
  const again = { ...HEADERS, 'Mcp-Session-Id': headers.get('mcp-session-id') };
  expect((await local.request('POST', '/mcp', { jsonrpc: '2.0', id: 2, method: 'ping' }, again)).status).toBe(404);
});
