import { expect, test } from 'bun:test';
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { browser } from 'vibium';
import { findBrowser } from '../../packages/clicker/browser/installed/find.ts';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { LOGGED_IN, LOGGED_OUT, login, whoami } from './probe.ts';

const { site, vibe } = useBrowser();
const newFolder = useFolders();
const LOGIN = site.serve(login);
const WHOAMI = site.serve(whoami);
const fresh = () => vibe().newPage({ isolated: true });
const STATE = {
  cookies: [
    { name: 'sid', value: 's3cret', domain: 'localhost', path: '/' },
    { name: 'remember', value: 'yes', url: site.origin },
    { name: 'old', value: 'gone', url: site.origin, expires: 1000 },
  ],
  origins: [{ origin: site.origin, localStorage: [{ name: 'token', value: 'jeton-é😀' }] }],
};

async function visitor(page) {
  await page.go(WHOAMI);
  return page.title();
}

function fileOf(content) {
  const path = join(newFolder(), 'state.json');
  writeFileSync(path, content);
  return path;
}

test('cookies are set, sent, filtered and deleted, apart for an isolated page', async () => {
  const page = await fresh();
  await page.addCookies([
    { name: 'a', value: '1', url: site.origin, httpOnly: true },
    { name: 'deep', value: '2', url: `${site.origin}/deep/page` },
    { name: 'wide', value: '3', domain: '.Shop.test', secure: true, sameSite: 'None' },
    { name: 'chip', value: '4', url: 'https://widget.test', partitionKey: 'https://shop.test' },
  ]);
  expect(await visitor(page)).toBe('a=1|null');
  expect(await visitor(vibe())).toBe(LOGGED_OUT);
  const names = async (urls?) => (await page.cookies(urls)).map(({ name }) => name).sort();
  expect(await names(`${site.origin}/deep/x`)).toEqual(['a', 'deep']);
  expect(await names([`${site.origin}/deeper`, 'https://www.shop.test'])).toEqual(['a', 'wide']);
  expect(await names(['http://shop.test', 'https://myshop.test'])).toEqual([]);
  await page.clearCookies({ domain: 'shop.test' });
  await page.clearCookies({ name: 'a' });
  expect(await names()).toEqual(['chip', 'deep']);
  await page.clearCookies();
  expect(await names()).toEqual([]);
});

test.each([
  [{ value: 'a;b' }, 'semicolon'],
  [{ sameSite: 'None' }, 'needs secure'],
  [{ name: '__Host-id' }, 'needs secure'],
  [{ value: 'x'.repeat(5000) }, '4096'],
  [{ domain: 'localhost:3000' }, 'no scheme or port'],
  [{ expires: Date.now() }, 'not milliseconds'],
])('a cookie that the browser would drop is refused: %#', async (fault, words) => {
  const adding = vibe().addCookies([{ name: 'n', value: 'v', domain: 'a.test', ...fault }]);
  expect((await failureOf(adding)).message).toContain(words);
});

test('local and session storage are read and changed, whatever their items are named', async () => {
  const page = await fresh();
  expect((await failureOf(page.localStorage.items())).message).toContain('Go to the site first');
  await page.go(WHOAMI);
  for (const name of ['getItem', 'length', '__proto__']) await page.localStorage.setItem(name, `"${name}\n`);
  await page.sessionStorage.setItem('tab', '1');
  await page.localStorage.removeItem('getItem');
  expect(await page.evaluate('[localStorage.getItem("length"), sessionStorage.tab]')).toEqual(['"length\n', '1']);
  expect((await page.localStorage.items()).map(({ name }) => name)).toEqual(['__proto__', 'length']);
  await page.localStorage.clear();
  expect([await page.localStorage.getItem('length'), await page.sessionStorage.getItem('tab')]).toEqual([null, '1']);
});

test('state goes to Playwright and comes back from it', async () => {
  const [ours, theirs] = [fileOf('old'), fileOf('')];
  const page = await fresh();
  await page.go(LOGIN);
  await page.go('about:blank');
  const state = await page.storageState({ path: ours });
  expect(JSON.parse(readFileSync(ours, 'utf8'))).toEqual(state);
  expect(statSync(ours).mode & 0o777).toBe(0o600);
  expect(readdirSync(join(ours, '..'))).toEqual(['state.json']);

  const args = [process.env.VIBIUM_CHROME_ARGS.replaceAll('"', '')];
  await using playwright = await chromium.launch({ executablePath: await findBrowser(undefined), args });
  const context = await playwright.newContext({ storageState: ours });
  const other = await context.newPage();
  await other.goto(WHOAMI);
  expect(await other.title()).toBe(LOGGED_IN);
  const saved = await context.storageState({ path: theirs });
  expect(saved.origins).toEqual(state.origins);
  expect(saved.cookies).toEqual(expect.arrayContaining(state.cookies));

  const back = await fresh();
  await back.setStorageState(theirs);
  expect(await visitor(back)).toBe(LOGGED_IN);
});

test('saving and loading ask no server or service worker, open no tab and run no init script', async () => {
  const page = await fresh();
  await page.addInitScript('localStorage.loads = Number(localStorage.loads ?? 0) + 1');
  const worker = `onfetch = (event) => event.respondWith(fetch('/from-worker'))`;
  site.serve(() => new Response(worker, { headers: { 'content-type': 'text/javascript' } }), '/worker.js');
  await page.go(site.serve('<link rel="icon" href="data:,">'));
  await page.evaluate(`navigator.serviceWorker.register('/worker.js'); await navigator.serviceWorker.ready; 1`);
  const [requests, pages] = [site.requests.length, (await vibe().pages()).length];
  const unreachable = { origin: 'https://nowhere.example', localStorage: [{ name: 'lone', value: '\ud800' }] };
  await page.setStorageState({ ...STATE, origins: [...STATE.origins, unreachable] });
  expect((await page.storageState()).origins).toEqual([...STATE.origins, unreachable]);
  expect(site.requests.slice(requests).filter(({ path }) => path !== '/favicon.ico')).toEqual([]);
  expect(await vibe().pages()).toHaveLength(pages);
});

test('a login goes from Chrome to Firefox and back, and its server is not asked', async () => {
  const page = await fresh();
  await page.go(LOGIN);
  const storageState = await page.storageState();
  const asked = () => site.requestsFor('/').length;
  const before = asked();
  await using firefox = await browser.launch({ browser: 'firefox', headless: true, storageState });
  expect(await visitor(firefox)).toBe(LOGGED_IN);
  const back = await fresh();
  await back.setStorageState(await firefox.storageState());
  expect(await visitor(back)).toBe(LOGGED_IN);
  expect(await firefox.pages()).toHaveLength(1);
  expect(asked()).toBe(before);
});

test('loading replaces what was there, and a load that fails leaves it', async () => {
  const page = await fresh();
  await page.go(LOGIN);
  const huge = { origin: site.origin, localStorage: [{ name: 'big', value: 'x'.repeat(6_000_000) }] };
  expect((await failureOf(page.setStorageState({ origins: [huge] }))).message).toContain('QuotaExceeded');
  expect(await visitor(page)).toBe(LOGGED_IN);
  await page.setStorageState({ cookies: [{ name: 'more', value: '1', url: site.origin }] }, { merge: true });
  expect(await visitor(page)).toBe(`more=1 ${LOGGED_IN}`);
  await page.setStorageState({ cookies: [], origins: [] });
  expect(await visitor(page)).toBe(LOGGED_OUT);
});

const TEXT = JSON.stringify(STATE, null, 2);

test.each([
  ['a BOM and CRLF', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
])('a state file with %s loads', async (_, content) => {
  const page = await fresh();
  await page.setStorageState(fileOf(content));
  expect(await visitor(page)).toBe(LOGGED_IN);
});

test.each([
  ['', 'it is empty'],
  [TEXT.slice(0, TEXT.indexOf('s3cret') + 6), 'at line 5'],
  ['{"name":"a package"}', 'with "cookies" and "origins"'],
  ['{"cookies":[{"name":"a","value":5}]}', 'cookies.0.value'],
  [Buffer.from('{"cookies":[],\n"x":"é"}', 'latin1'), 'neither UTF-8 nor UTF-16, at line 2'],
])('a faulty state file is named with its fault: %#', async (content, words) => {
  const path = fileOf(content);
  const { message } = await failureOf(vibe().setStorageState(path));
  expect(message).toContain(words);
  expect(message).toContain(path);
  expect(message).not.toContain('s3cret');
});

test('a relative path starts from where the script is now', async () => {
  const [before, folder] = [process.cwd(), newFolder()];
  const page = await fresh();
  await page.go(LOGIN);
  const other = await fresh();
  process.chdir(folder);
  try {
    await page.storageState({ path: 'here.json' });
    await other.setStorageState('here.json');
  } finally {
    process.chdir(before);
  }
  expect(readdirSync(folder)).toEqual(['here.json']);
  expect(await visitor(other)).toBe(LOGGED_IN);
});

test('saving writes through a link, and refuses a folder', async () => {
  const [target, link] = [fileOf(''), join(newFolder(), 'link.json')];
  symlinkSync(target, link);
  await vibe().storageState({ path: link });
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(JSON.parse(readFileSync(target, 'utf8'))).toEqual({ cookies: [], origins: [] });
  expect((await failureOf(vibe().storageState({ path: newFolder() }))).message).toContain('no plain file');
});
