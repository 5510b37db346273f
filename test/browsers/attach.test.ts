import { afterAll, beforeAll, expect, test } from 'bun:test';
import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BrowserCrashedError, browser } from 'vibium';
import { chromeFlags } from '../../packages/clicker/browser/chrome/flags.ts';
import { failureOf } from '../support/browser.ts';
import { clicker, eventually, useFolders } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { startSite } from '../support/site.ts';

const site = startSite();
const newFolder = useFolders();
const privateHome = (home = newFolder()) => ({ HOME: home, XDG_CONFIG_HOME: join(home, '.config') });
const env = privateHome();
const LOOKS = `[innerWidth, innerHeight, devicePixelRatio, matchMedia('(prefers-color-scheme: dark)').matches]`;
const url = site.serve(`<title>Mine</title><input><button onclick="this.textContent++">0</button>
  <iframe srcdoc="<p>Framed</p>"></iframe>
  <script>onload = () => fetch('/looks', { method: 'POST', body: JSON.stringify(${LOOKS}) })</script>`);
let chrome;
let port;
let socketPath;

beforeAll(async () => {
  const path = JSON.parse((await clicker(['paths', '--json'])).stdout).browser;
  const profile = join(env.XDG_CONFIG_HOME, 'chromium');
  const own = ['--remote-debugging-port=0', '--window-size=900,650', '--force-dark-mode', url];
  chrome = spawn(path, [...chromeFlags(profile, true), ...own], {
    detached: true,
    stdio: 'ignore',
    env: { ...process.env, ...env, TMPDIR: env.HOME },
  });
  await eventually(() => site.requestsFor('/looks').length > 0, 55_000);
  [port, socketPath] = readFileSync(join(profile, 'DevToolsActivePort'), 'utf8').split('\n');
});
const killChrome = () => chrome.exitCode === null && chrome.signalCode === null && process.kill(-chrome.pid, 'SIGKILL');
afterAll(() => void killChrome());

async function openTabs() {
  const targets = await (await fetch(`http://127.0.0.1:${port}/json/list`)).json();
  return targets.filter(({ type }) => type === 'page').map(({ url }) => url);
}

test('the open tab is adopted as it is, and outlives quit with what was done in it', async () => {
  const vibe = await browser.launch({ cdp: Number(port) });
  expect([await vibe.url(), (await vibe.pages()).length]).toEqual([url, 1]);
  expect(await vibe.evaluate(LOOKS)).toEqual(JSON.parse(site.requestsFor('/looks')[0].body));
  expect(await vibe.find('iframe >> p').text()).toBe('Framed');
  await vibe.find('input').type('kept');
  await vibe.quit();

  await using again = await browser.launch({ cdp: `ws://127.0.0.1:${port}${socketPath}` });
  await again.find('input').type('!');
  expect(await again.find('input').value()).toBe('kept!');
  expect(site.requestsFor(url)).toHaveLength(1);
});

test('a dialog that no call brought about is left for the browser’s user', async () => {
  await using vibe = await browser.launch({ cdp: port });
  const asked = Promise.withResolvers();
  await vibe.evaluate(
    (gate) => {
      fetch(gate).then(() => (window.answer = confirm('Theirs?')));
    },
    site.serve(() => asked.promise),
  );
  const { contexts } = await vibe.send('browsingContext.getTree', {});
  asked.resolve('go');
  const accept = { context: contexts[0].context, accept: true };
  await eventually(() => vibe.send('browsingContext.handleUserPrompt', accept).catch(() => false));
  expect(await vibe.evaluate('answer')).toBe(true);
});

test('auto finds the browser through DevToolsActivePort, and it outlives our death', async () => {
  await using mcp = await startMcp(['--cdp', 'auto'], { env });
  expect(await mcp.ok('evaluate', { script: 'document.title' })).toContain('Mine');
  process.kill(mcp.pid, 'SIGKILL');
  await failureOf(mcp.call('snapshot'));
  expect(await openTabs()).toEqual([url]);
});

test('a command with a leading URL works in a tab of its own, and closes it', async () => {
  const { stdout } = await clicker(['eval', site.serve('<title>Other</title>'), 'document.title', '--cdp', port]);
  expect(stdout).toContain('Other');
  await eventually(async () => (await openTabs()).length === 1);
  expect(await openTabs()).toEqual([url]);
});

test('auto explains how to turn debugging on when it is off, or its file is stale', async () => {
  const empty = privateHome();
  const off = await clicker(['launch-test', '--cdp', 'auto'], { env: empty });
  expect([off.code, off.stderr]).toEqual([1, expect.stringContaining('chrome://inspect/#remote-debugging')]);
  mkdirSync(join(empty.XDG_CONFIG_HOME, 'google-chrome'), { recursive: true });
  writeFileSync(
    join(empty.XDG_CONFIG_HOME, 'google-chrome', 'DevToolsActivePort'),
    `${site.port}\n/devtools/browser/x`,
  );
  const stale = await clicker(['launch-test', '--cdp', 'auto'], { env: empty });
  expect(stale.stderr).toContain(`names port ${site.port}, which took no connection`);
});

/** Stands before the browser, and refuses what Electron has no way to do. It has no /json/version either. */
function refusingTargets() {
  const REFUSALS = {
    'Target.createTarget': 'Not supported',
    'Target.createBrowserContext': 'Failed to create browser context.',
    'Target.getBrowserContexts': 'Not allowed',
    'Browser.setDownloadBehavior': 'Browser context management is not supported.',
  };
  return Bun.serve({
    hostname: '127.0.0.1',
    port: 0,
    async fetch(request, server) {
      if (new URL(request.url).pathname !== '/devtools/browser') return new Response('', { status: 404 });
      const data = new WebSocket(`ws://127.0.0.1:${port}${socketPath}`);
      await new Promise((resolve) => (data.onopen = resolve));
      server.upgrade(request, { data });
    },
    websocket: {
      open: (client) => client.data.addEventListener('message', ({ data }) => client.send(data)),
      close: (client) => client.data.close(),
      message(client, text) {
        const { id, sessionId, method } = JSON.parse(text);
        const message = REFUSALS[method];
        if (message) client.send(JSON.stringify({ id, sessionId, error: { code: -32000, message } }));
        else client.data.send(text);
      },
    },
  });
}

test('an app that cannot create tabs or contexts is driven in the window that it has', async () => {
  using app = refusingTargets();
  await using vibe = await browser.launch({ cdp: app.port });
  await vibe.find('button').click();
  expect(await vibe.find('button').text()).toBe('1');
  for (const isolated of [false, true]) {
    expect(await failureOf(vibe.newPage({ isolated }))).toMatchObject({ code: 'unsupported operation' });
  }
  expect(await vibe.title()).toBe('Mine');
});

test('a call fails with a typed error when the browser is closed under it', async () => {
  await using vibe = await browser.launch({ cdp: `http://127.0.0.1:${port}` });
  const waiting = failureOf(vibe.find('#never'));
  killChrome();
  expect(await waiting).toBeInstanceOf(BrowserCrashedError);
});
