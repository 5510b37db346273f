import { describe, expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { har as validateHar } from 'har-validator';
import { tokensOf, useAgent } from '../support/agent.ts';
import { useFolders } from '../support/clicker.ts';
import { useShells } from '../support/shell.ts';
import { html } from '../support/site.ts';

const newFolder = useFolders();
const newShell = useShells();
const cwd = newFolder();
const { site, open, ok, fails, client } = useAgent(['--tools', 'network'], { cwd });
const lastId = async (url) => Number(/^(\d+) /m.exec(await ok('requests', { url, limit: 1 }))[1]);

describe('MCP', () => {
  test('logs has the first page’s first message, folds repeats, filters, and knows what is new', async () => {
    await open(`<script>console.log('first'); for (let i = 0; i < 3; i++) { console.warn('again'); console.debug(i) }
      console.log('line\\n[error] forged'); (function boom() { null.x })()</script><img src="/missing.png">`);
    const errors = await ok('logs', { level: 'error' });
    expect(errors).toMatch(/\[uncaught\] "TypeError.*\n {2}at boom /);
    expect(errors).toContain(`[request failed] "HTTP 404 GET ${site.origin}/missing.png"`);
    expect(errors).not.toContain('again');
    const rest = await ok('logs', { new: true });
    expect(rest).toContain('[info] "first"');
    expect(rest).toContain('[warning] "again" (3 times)');
    expect(rest).not.toMatch(/^\[(error|uncaught)/m);
    expect(await ok('logs', { new: true })).toContain('No messages.');
    expect(await ok('logs', { query: 'FIRST' })).not.toContain('again');
    const { tools } = await client().listTools();
    expect(tokensOf(JSON.stringify(tools.find(({ name }) => name === 'browser_logs')))).toBeLessThan(200);
  });

  test('cookies and authorization are masked unless asked for, in a HAR file too', async () => {
    await open(() => html('', { headers: { 'set-cookie': 'sid=c00kie; HttpOnly' } }));
    const url = site.serve(() => Response.json({ name: 'Ada' }));
    const reply = await ok('fetch', { url, headers: { Authorization: 'Bearer t0ken' }, body: '{"q":1}' });
    expect(reply).toMatch(/HTTP 200 application\/json.*\n\{"name":"Ada"\}/);
    const id = await lastId(url);
    const shown = await ok('request', { id });
    expect(shown).toMatch(/Timing: .*wait[\s\S]*cookie: sid=•/);
    expect(shown).not.toMatch(/c00kie|t0ken/);
    const whole = await ok('request', { id, unmasked: true });
    expect(whole).toContain('authorization: Bearer t0ken');
    expect(whole).toContain('cookie: sid=c00kie');
    expect(await ok('body', { id })).toContain('{"name":"Ada"}');
    expect(await ok('body', { id, sent: true })).toContain('{"q":1}');
    const har = Bun.file(/to (.*a\.har)/.exec(await ok('har', { filename: 'a.har' }))[1]);
    await validateHar(await har.json());
    expect(await har.text()).not.toMatch(/c00kie|t0ken/);
    expect(await fails('request', { id: 9999 })).toContain('there is none');
  });

  test('mocks and blocks hold in every tab, count their uses, and end', async () => {
    const url = site.serve('<title>real</title>', '/api/user');
    await ok('mock', { url: '/api/user', body: '<html><title>mocked</title>' });
    await ok('mock', { url: '/api/user', method: 'post', status: 503, times: 1 });
    await ok('block', { url: '*.png' });
    expect(await ok('tabs', { action: 'new', url })).toContain('"mocked"');
    await open(`<a href="${url}" target="_blank">Open</a>`);
    await ok('click', { selector: 'a' });
    expect(await ok('tabs')).toMatch(/Tab 3.*"mocked"/);
    expect(await ok('fetch', { url, method: 'POST' })).toContain('HTTP 503');
    expect(await ok('fetch', { url, method: 'POST' })).toContain('HTTP 200');
    await fails('fetch', { url: site.serve('', '/a.png') });
    expect(await ok('mocks')).toContain('"*.png": blocked, used 1 times');
    expect([url, '/a.png'].flatMap(site.requestsFor)).toEqual([]);
    expect(await fails('unmock', { url: '/other' })).toContain('"/api/user"');
    expect(await ok('unmock')).toBe('No mocks or blocks.');
    expect(await ok('fetch', { url })).toContain('real');
  });

  test('files outside the allowed folders are neither served nor written', async () => {
    const file = join(newFolder(), 'outside.json');
    writeFileSync(file, '{}');
    expect(await fails('mock', { url: '/a', file })).toContain('outside the folders');
    expect(await fails('har', { filename: file })).toContain('outside the folders');
  });

  test('a flood is bounded, says what it dropped, and leaves the errors', async () => {
    site.serve(() => new Response('x'), '/flood');
    await open('<script>console.error("the cause")</script>');
    await ok('evaluate', {
      script: `for (let i = 0; i < 3000; i++) console.log('message', { i });
        for (let i = 0; i < 21; i++) await Promise.all(Array.from({ length: 50 }, (_, j) => fetch('/flood?' + i + '-' + j).then((r) => r.text())));
        await (await fetch('/flood?last')).text()`,
    });
    const [logs, requests] = [await ok('logs'), await ok('requests')];
    expect(logs).toMatch(/\(20\d\d older messages were dropped[\s\S]*message \{i: 2999\}/);
    expect(requests).toMatch(/\(\d+ older requests were dropped[\s\S]*flood\?last/);
    expect(Math.max(tokensOf(logs), tokensOf(requests))).toBeLessThan(4000);
    expect(await ok('logs', { level: 'error' })).toContain('the cause');
    expect(await fails('body', { id: 1 })).toContain('dropped');
    expect(await ok('body', { id: await lastId('last') })).toContain('x');
  });
});

test('the CLI has them all', async () => {
  const { ok, json, call, root } = newShell();
  const url = site.serve(({ headers }) =>
    headers.get('authorization')
      ? '<script>console.log("hello")</script>'
      : new Response('', { status: 401, headers: { 'www-authenticate': 'Basic realm="x"' } }),
  );
  await ok(['open', url, '--http-credentials', '{"username":"ada","password":"lovelace"}']);
  expect(await ok(['logs', '--level', 'info'])).toContain('[info] "hello"');
  await ok(['mock', `${site.origin}/api/*`, '[1]', '--status', '201']);
  expect(await json(['fetch', '/api/a'])).toMatchObject({ status: 201, text: '[1]' });
  const [{ id }] = (await json(['requests', '--status', '201'])).requests;
  expect(await ok(['body', String(id)])).toBe('[1]\n');
  await ok(['body', String(id), '-o', 'kept.json']);
  await ok(['fetch', '/api/b', '-o', 'fetched.json']);
  for (const name of ['kept.json', 'fetched.json']) expect(await Bun.file(join(root, name)).text()).toBe('[1]');
  await ok(['headers', '{"X-From":"shell"}']);
  await ok(['fetch', site.serve('', '/plain')]);
  expect(site.requestsFor('/plain')[0].headers.get('x-from')).toBe('shell');
  await ok(['offline', 'true']);
  expect((await call(['fetch', '/plain'])).code).toBe(1);
  await ok(['har']);
  await validateHar(await Bun.file(join(root, 'network.har')).json());
});
