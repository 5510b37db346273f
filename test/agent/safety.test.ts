import { describe, expect, test } from 'bun:test';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { ListRootsRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { browser, NotAllowedError } from 'vibium';
import { useAgent } from '../support/agent.ts';
import { failureOf } from '../support/browser.ts';
import { clicker, useFolders } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { startSite } from '../support/site.ts';

const top = useFolders()();
const [working, output, root, outside] = ['working', 'output', 'root', 'outside'].map((name) => join(top, name));
for (const folder of [working, output, root, outside]) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'page.html'), `<h1>In ${folder.split('/').at(-1)}</h1>`);
}
const SECRET = 'p@ss w0rd_"&<é';
const secrets = join(top, 'secrets.env');
writeFileSync(
  secrets,
  `\ufeff# A comment\r\n\r\nexport TOKEN='${SECRET}'\r\nUSER = "ada-lovelace" # who\r\n`,
  'utf16le',
);

describe('secrets and passwords', () => {
  const site = startSite();
  const echo = site.serve(
    (request) => `<title>Done</title><p>You sent ${Bun.escapeHTML(new URL(request.url).searchParams.get('v'))}`,
  );

  test.each([
    ['a secret', 'text', '{{TOKEN}}', SECRET],
    ['a password', 'password', 'hunter2 &_more', 'hunter2 &_more'],
  ])('%s reaches the page, and no reply or log', async (_, type, text, value) => {
    await using mcp = await startMcp(['--secrets', secrets, '--verbose', '--tools', 'all', '--timeout', '30s']);
    const steps = [
      [
        'navigate',
        { url: site.serve(`<form action="${echo}"><input name="v" type="${type}"><button>Send</button></form>`) },
      ],
      ['type', { selector: 'input', text }],
      ['snapshot'],
      ['value', { selector: 'input' }],
      ['evaluate', { script: '({ [document.forms[0].v.value]: [document.forms[0].v.value] })' }],
      ['evaluate', { script: 'throw new Error(document.forms[0].v.value)' }],
      ['click', { selector: 'button' }],
      ['read'],
      ['content'],
      ['tabs'],
    ];
    let said = '';
    for (const step of steps) said += (await mcp.call(...step)).text;
    expect(new URLSearchParams(site.requestsFor(echo).at(-1).search).get('v')).toBe(value);
    expect(said).toContain(`You sent ${type === 'text' ? text : '••••••••'}`);
    expect(said + mcp.stderr()).not.toMatch(/w0rd|hunter2/);
  });

  test('the library types secrets too, and an unknown name is typed nowhere', async () => {
    await using vibe = await browser.launch({ headless: true, secrets });
    await vibe.go(site.serve('<input>'));
    expect((await failureOf(vibe.find('input').fill('{{NOPE}}'))).message).toBe(
      'There is no secret NOPE. The secrets are: TOKEN, USER.',
    );
    expect(await vibe.find('input').type('{{USER}}!')).toBe('{{USER}}!');
    expect(await vibe.evaluate(`document.querySelector('input').value === 'ada-' + 'lovelace!'`)).toBe(true);
  });

  test.each([
    ['A=1\nhunter2\n', 'line 2: it is not of the form'],
    ['A="hunter2\nB=2\n', 'line 1: the quotes'],
    ['A=hunter2\n\nA=other\n', 'line 3: A is given a second time'],
    ['A=“hunter2”\n', 'line 1: the value of A begins with a curly quote'],
    [Buffer.from('A=1\nB=hunter2\xe9\n', 'latin1'), 'at line 2'],
  ])('an ambiguous secrets file is refused by its line: %j', async (content, fault) => {
    writeFileSync(join(top, 'bad.env'), content);
    const { stderr, code } = await clicker(['mcp', '--secrets', join(top, 'bad.env')]);
    expect(stderr).toContain(fault);
    expect(stderr).not.toContain('hunter2');
    expect(code).toBe(1);
  });
});

describe('files at the MCP door', () => {
  const client = new Client({ name: 'test', version: '1' }, { capabilities: { roots: {} } });
  client.setRequestHandler(ListRootsRequestSchema, () => ({ roots: [{ uri: pathToFileURL(root).href }] }));
  const { open, ok, fails } = useAgent(['--screenshot-dir', output], { cwd: working, client });
  symlinkSync(outside, join(working, 'link'));
  symlinkSync(outside, join(output, 'link'));
  symlinkSync(join(outside, 'new.png'), join(output, 'dangling.png'));

  test('files are written only under the output folder', async () => {
    for (const filename of ['../outside/new.png', join(outside, 'new.png'), 'link/new.png', 'dangling.png']) {
      expect(await fails('screenshot', { filename })).toContain('--allow-folder');
    }
    expect(existsSync(join(outside, 'new.png'))).toBe(false);
    expect(await ok('screenshot', { filename: 'sub/new.png' })).toBe(`Saved ${join(output, 'sub/new.png')}`);
  });

  test('uploads come only from the working folder and the client’s roots', async () => {
    await open('<input type="file">');
    for (const value of ['../outside/page.html', 'link/page.html']) {
      expect(await fails('fill', { selector: 'input', value })).toContain('outside the folders');
    }
    expect(await ok('evaluate', { script: 'document.querySelector("input").files.length' })).toBe('0');
    for (const file of ['page.html', join(root, 'page.html')]) await ok('upload', { selector: 'input', files: [file] });
  });

  test('file: URLs open only there, by a link or a frame too', async () => {
    const forbidden = pathToFileURL(join(outside, 'page.html')).href;
    for (const url of [forbidden, './link/page.html', `view-source:${forbidden}`]) await fails('navigate', { url });
    writeFileSync(
      join(working, 'leads.html'),
      `<h1>Mine</h1><a href="${forbidden}">Out</a><iframe src="${forbidden}"></iframe>`,
    );
    const replies = [
      await ok('navigate', { url: './leads.html' }),
      await ok('click', { selector: 'a' }),
      await ok('read'),
    ];
    expect(replies[0]).toContain('heading "Mine"');
    expect(replies.join()).not.toContain('In outside');
  });

  test('--allow-folder widens that', async () => {
    await using mcp = await startMcp(['--allow-folder', outside], { cwd: working });
    expect(await mcp.ok('navigate', { url: join(outside, 'page.html') })).toContain('In outside');
  });
});

describe('origins', () => {
  const site = startSite();
  const forbidden = site.serveElsewhere('<h1>Forbidden</h1>');

  test.each([
    ['allowed', { allowedOrigins: [site.origin, '*.fine.test'] }],
    ['blocked', { blockedOrigins: ['127.0.0.1,evil.test'] }],
  ])('%s origins cover pages, redirects, frames, popups, subresources and workers', async (_, options) => {
    await using vibe = await browser.launch({ headless: true, ...options });
    for (const url of [forbidden, site.serve(() => Response.redirect(forbidden)), `http://evil.test.:${site.port}/`]) {
      expect(await failureOf(vibe.go(url))).toBeInstanceOf(NotAllowedError);
    }
    const shared = site.serve(
      () =>
        new Response(
          `onconnect = ({ ports }) => fetch('${forbidden}').catch(() => {}).then(() => ports[0].postMessage(1))`,
          { headers: { 'content-type': 'text/javascript' } },
        ),
    );
    const worker = site.serve(
      () =>
        new Response(`fetch('${forbidden}').catch(() => {}).then(() => postMessage(1))`, {
          headers: { 'content-type': 'text/javascript' },
        }),
    );
    await vibe.go(
      site.serve(`<iframe src="${forbidden}"></iframe><img src="${forbidden}"><script src="${forbidden}"></script>
      <a target="_blank" href="${forbidden}">Tab</a><button onclick="window.open('${forbidden}')">Window</button>`),
    );
    await vibe.evaluate(
      `await fetch('${forbidden}').catch(() => {}); await new Promise((done) => new Worker('${worker}').onmessage = done)`,
    );
    await vibe.evaluate(`await new Promise((done) => new SharedWorker('${shared}').port.onmessage = done)`);
    for (const selector of ['a', 'button']) {
      const popup = await vibe.waitForEvent('popup', { trigger: () => vibe.find(selector).click() });
      await popup.waitFor({ fn: 'location.protocol !== "about:"' });
    }
    expect(site.requestsFor(forbidden)).toEqual([]);
    expect((await vibe.go(site.serve('ok').replace('localhost', 'app.fine.test'))).status).toBe(200);
  });

  test('a pattern that is no origin is refused', async () => {
    expect((await clicker(['mcp', '--allowed-origins', 'example.com/path'])).stderr).toContain('is no origin');
  });
});
