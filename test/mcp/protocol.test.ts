import { expect, test } from 'bun:test';
import Ajv from 'ajv';
import { tokensOf, useAgent } from '../support/agent.ts';
import { failureOf } from '../support/browser.ts';
import { clicker } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';

const { open, ok, call, client } = useAgent();
const piped = async (stdin) => (await clicker(['mcp'], { stdin })).stdout.trim().split('\n').map(JSON.parse);

test('a lone initialize with only its capabilities, and no newline, gets a normal result', async () => {
  const [reply, ...more] = await piped('{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}');
  expect(reply).toMatchObject({ id: 1, result: { serverInfo: { name: 'vibium' }, capabilities: { tools: {} } } });
  expect(reply.result.instructions).toContain('browser_snapshot');
  expect(more).toEqual([]);
});

test('bad JSON gets -32700, a bad request -32600, and the server goes on', async () => {
  const replies = await piped('{oops\n{"id":2}\n{"jsonrpc":"2.0","id":3,"method":"ping"}\n');
  expect(replies.map(({ id, error }) => [id, error?.code])).toEqual([
    [null, -32700],
    [2, -32600],
    [3, undefined],
  ]);
});

test('the default tool list covers the loop in at most 2,500 tokens', async () => {
  const { tools } = await client().listTools();
  const wanted = `launch navigate find click type screenshot quit snapshot read fill press hover scroll drag click_at wait
    evaluate history tabs dialog batch`;
  expect(tools.map(({ name }) => name)).toEqual(
    expect.arrayContaining(wanted.split(/\s+/).map((name) => `browser_${name}`)),
  );
  expect(tokensOf(JSON.stringify(tools))).toBeLessThanOrEqual(2500);
});

test('every tool of every group has a draft-07 schema and hints', async () => {
  await using mcp = await startMcp(['--tools', 'all']);
  const { tools } = await mcp.client.listTools();
  expect(tools.length).toBeGreaterThan((await client().listTools()).tools.length);
  for (const { inputSchema, annotations } of tools) {
    expect(new Ajv({ allowUnionTypes: true }).compile(inputSchema)).toBeFunction();
    expect(annotations.readOnlyHint || typeof annotations.destructiveHint === 'boolean').toBe(true);
  }
  const hints = Object.fromEntries(tools.map(({ name, annotations }) => [name, annotations]));
  expect(hints).toMatchObject({ browser_snapshot: { readOnlyHint: true }, browser_click: { destructiveHint: true } });
});

test('a tool of a group that is off says how to turn it on, and an unknown group is wrong usage', async () => {
  expect((await failureOf(call('html', { selector: 'a' }))).message).toContain('--tools inspect');
  expect((await clicker(['mcp', '--tools', 'nope'])).code).toBe(2);
});

test('a long call sends progress, and cancelling it stops its wait', async () => {
  await open('<p id="out"></p>');
  const cancel = new AbortController();
  const waiting = call(
    'click',
    { selector: '#late', timeout: 0 },
    { signal: cancel.signal, onprogress: () => cancel.abort() },
  );
  await failureOf(waiting);
  await ok('evaluate', {
    script: `out.innerHTML = '<button id="late" onclick="window.hits = (window.hits ?? 0) + 1">Late</button>'`,
  });
  await ok('click', { selector: '#late' });
  expect(await ok('evaluate', { script: 'hits' })).toBe('1');
});

test('actions wait 5 s unless the call or the server says otherwise', async () => {
  await using mcp = await startMcp();
  expect(await mcp.ok('launch', { headless: true })).toStartWith('Started');
  expect(await mcp.fails('click', { selector: '#none' })).toContain('within 5s');
  expect(await mcp.fails('click', { selector: '#none', timeout: 300 })).toContain('within 300ms');
  expect(await mcp.ok('quit')).toBe('Closed the browser.');
  await using hasty = await startMcp(['--timeout', '400ms']);
  expect(await hasty.fails('find', { selector: '#none' })).toContain('within 400ms');
});
