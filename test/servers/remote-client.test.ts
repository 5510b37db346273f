import { afterAll, beforeAll, describe, expect, test } from 'bun:test';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { eventually, useFolders } from '../support/clicker.ts';
import { connectBidi } from '../support/serve.ts';
import { startSite } from '../support/site.ts';
import { bearer, nested, startHosted } from './hosted.ts';

const top = useFolders()();
const [allowed, home] = ['allowed', 'home'].map((name) => join(top, name));
for (const folder of [allowed, home]) mkdirSync(folder);
const outside = join(top, 'private.txt');
const outsideUrl = `file://${outside}`;
writeFileSync(outside, 'private words');
writeFileSync(join(allowed, 'open.txt'), 'open words');
symlinkSync(outside, join(allowed, 'link.txt'));
const secrets = join(top, 'secrets.env');
writeFileSync(secrets, 'PIN=correct-horse');

const site = startSite();
const server = await startHosted(['serve', '--allow-folder', allowed, '--secrets', secrets], {
  cwd: top,
  env: { HOME: home },
});
// It was read at the start.
rmSync(secrets);
const bidi = await connectBidi(server.url, bearer);
afterAll(() => server[Symbol.asyncDispose]());

let context;
const refusedCapabilities = [];
beforeAll(async () => {
  for (const capabilities of [
    { alwaysMatch: { 'goog:chromeOptions': { binary: outside, args: [`--user-data-dir=${top}`] } } },
    { firstMatch: [{}, { 'moz:firefoxOptions': { profile: top } }] },
    { alwaysMatch: { proxy: { proxyType: 'pac', proxyAutoconfigUrl: outsideUrl } } },
  ]) {
    refusedCapabilities.push((await bidi.send('session.new', { capabilities })).error);
  }
  await bidi.ok('session.new', { capabilities: { alwaysMatch: { unhandledPromptBehavior: 'ignore' } } });
  context = await bidi.firstContext();
});

const go = (page) => bidi.ok('vibium:navigate', { url: site.serve(page) });
const evaluate = async (script) => (await bidi.ok('vibium:evaluate', { script })).value;
const attachment = () =>
  site.serve(() => new Response('sent', { headers: { 'content-disposition': 'attachment; filename=got.txt' } }));

test('capabilities that name a program, flags, a profile or a proxy are refused, and leave another try', () => {
  expect(refusedCapabilities).toEqual(['not allowed', 'not allowed', 'not allowed']);
});

test.each([
  ['goog:cdp.sendCommand', { method: 'Browser.getVersion' }],
  ['goog:cdp.getSession', {}],
  ['session.subscribe', { events: ['log', 'goog:cdp.Network.requestWillBeSent'] }],
  ['webExtension.install', { extensionData: { type: 'path', path: allowed } }],
  ['browsingContext.startScreencast', {}],
  ['future.command', {}],
  ['browser.createUserContext', { 'goog:proxyServer': 'localhost:1' }],
  ['browser.setDownloadBehavior', { downloadBehavior: { type: 'allowed', destinationFolder: top } }],
  ['browser.setDownloadBehavior', { downloadBehavior: null }],
  ['network.continueRequest', { request: '1', url: outsideUrl }],
  ['vibium:screenshot', { path: join(top, 'shot.png') }],
])('%s is refused (%#)', async (method, params) => {
  expect((await bidi.send(method, params)).error).toBe('not allowed');
});

describe('a local page', () => {
  test.each([outsideUrl, ` FI\tLE://${outside}`, `view-source:${outsideUrl}`, 'chrome://version', 'about:version'])(
    'cannot be asked for (%#)',
    async (url) => {
      expect((await bidi.send('browsingContext.navigate', { context, url })).error).toBe('not allowed');
      expect((await bidi.send('vibium:navigate', { url: new URL(url).href })).error).toBe('not allowed');
      expect(await evaluate('location.protocol')).toBe('about:');
    },
  );

  test('is not reached by a path, a script, a frame, a popup or a redirect', async () => {
    expect((await bidi.send('vibium:navigate', { url: outside })).error).toBe('not allowed');
    const redirect = site.serve(() => new Response('', { status: 302, headers: { location: outsideUrl } }));
    expect((await bidi.send('vibium:navigate', { url: redirect })).error).toBe('navigation failed');
    await go(`<iframe src="${outsideUrl}"></iframe><a href="${outsideUrl}">go</a>`);
    await evaluate(`open('${outsideUrl}'); location = '${outsideUrl}'`);
    await bidi.ok('vibium:click', { selector: 'a' });
    expect(JSON.stringify(await bidi.ok('browsingContext.getTree'))).not.toContain('file:');
  });

  test('is not reached by a redirect that the client makes up', async () => {
    const url = site.serve('real');
    const { subscription } = await bidi.ok('session.subscribe', { events: ['network.beforeRequestSent'] });
    const urlPatterns = [{ type: 'string', pattern: url }];
    const { intercept } = await bidi.ok('network.addIntercept', { phases: ['beforeRequestSent'], urlPatterns });
    const loading = bidi.send('browsingContext.navigate', { context, url, wait: 'complete' });
    const held = await eventually(() => bidi.events('network.beforeRequestSent').find(({ isBlocked }) => isBlocked));
    await bidi.ok('network.provideResponse', {
      request: held.request.request,
      statusCode: 302,
      headers: [{ name: 'Location', value: { type: 'string', value: outsideUrl } }],
      body: { type: 'string', value: '' },
    });
    expect((await loading).message).toContain('ERR_UNSAFE_REDIRECT');
    await bidi.ok('network.removeIntercept', { intercept });
    await bidi.ok('session.unsubscribe', { subscriptions: [subscription] });
  });
});

test('only files in the allowed folders can be uploaded', async () => {
  await go('<input type=file>');
  const locator = { type: 'css', value: 'input' };
  const [{ sharedId }] = (await bidi.ok('browsingContext.locateNodes', { context, locator })).nodes;
  const raw = (file) => bidi.send('input.setFiles', { context, element: { sharedId }, files: [file] });
  for (const file of [outside, join(allowed, 'link.txt'), `${allowed}/../private.txt`]) {
    expect((await raw(file)).error).toBe('not allowed');
    expect((await bidi.send('vibium:setFiles', { selector: 'input', files: [file] })).error).toBe('not allowed');
  }
  expect((await raw('private.txt')).error).toBe('invalid argument');
  await raw(join(allowed, 'open.txt'));
  expect(await evaluate('document.querySelector("input").files[0].text()')).toBe('open words');
});

test('a new user context downloads into the client’s own folder, or an allowed one', async () => {
  const { userContext } = await bidi.ok('browser.createUserContext');
  const tab = await bidi.ok('browsingContext.create', { type: 'tab', userContext });
  await bidi.ok('session.subscribe', { events: ['browsingContext.downloadEnd'] });
  await bidi.send('browsingContext.navigate', { ...tab, url: attachment() });
  const [{ filepath }] = await eventually(() => {
    const ends = bidi.events('browsingContext.downloadEnd');
    return ends.length > 0 && ends;
  });
  expect(filepath).not.toStartWith(home);
  expect(existsSync(join(home, 'Downloads', 'got.txt'))).toBe(false);

  const downloadBehavior = { type: 'allowed', destinationFolder: allowed };
  await bidi.ok('browser.setDownloadBehavior', { downloadBehavior, userContexts: [userContext] });
  await bidi.send('browsingContext.navigate', { ...tab, url: attachment() });
  await eventually(() => readdirSync(allowed).includes('got.txt'));
  expect(readFileSync(join(allowed, 'got.txt'), 'utf8')).toBe('sent');
});

test('a message that is nested almost to the limit is answered, and the browser lives on', async () => {
  let value = { type: 'null' };
  for (let level = 0; level < 990; level++) value = { type: 'array', value: [value] };
  const call = { functionDeclaration: '() => 1', arguments: [value], target: { context }, awaitPromise: false };
  expect(await bidi.send('script.callFunction', call)).toHaveProperty('type');
  expect(
    (await bidi.ok('vibium:evaluate', { script: '(a) => a.length', args: [JSON.parse(nested(1990))] })).value,
  ).toBe(1);
});

test('another BiDi client works within the allow-list', async () => {
  const other = await puppeteer.connect({ browserWSEndpoint: server.url, protocol: 'webDriverBiDi', headers: bearer });
  const page = await (await other.createBrowserContext()).newPage();
  await page.goto(site.serve('<button onclick="document.title = `Pressed`">Go</button>'));
  await page.click('button');
  expect(await page.title()).toBe('Pressed');
  await other.close();
});

test('a secret is scrubbed from events', async () => {
  await go('<input><button onclick="alert(`PIN: ` + document.querySelector(`input`).value)">Show</button>');
  await bidi.ok('vibium:subscribe', { events: ['dialog'] });
  await bidi.ok('vibium:fill', { selector: 'input', value: '{{PIN}}' });
  const clicked = bidi.send('vibium:click', { selector: 'button' });
  expect((await eventually(() => bidi.events('vibium:dialog')[0])).message).toBe('PIN: {{PIN}}');
  await bidi.ok('vibium:dialog', { accept: true });
  await clicked;
});

test('a relative path is in the client’s own folder, which ends with the session', async () => {
  const { path } = await bidi.ok('vibium:screenshot', { path: 'shot.png' });
  expect([existsSync(path), path.startsWith(top)]).toEqual([true, false]);
  await bidi.ok('session.end');
  expect(existsSync(path)).toBe(false);
});
