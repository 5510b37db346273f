import { afterAll, expect, test } from 'bun:test';
import { join } from 'node:path';
import { browser } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { clicker, run, useFolders } from '../support/clicker.ts';
import { startSite } from '../support/site.ts';
import { LOGGED_OUT, whoami } from './probe.ts';

const site = startSite();
const folder = useFolders()();
const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
await run([...'openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=secure.test -keyout'.split(' '), key, '-out', cert]);

const serve = (options) => {
  const server = Bun.serve({ hostname: '127.0.0.1', port: 0, ...options });
  afterAll(() => void server.stop(true));
  return server;
};
const titled = (title) => new Response(`<title>${title}</title>`, { headers: { 'content-type': 'text/html' } });
const secure = serve({ tls: { key: Bun.file(key), cert: Bun.file(cert) }, fetch: () => titled('Secure') });
const siteLogins = [];
const challenge = (status, header) =>
  new Response('<title>Refused</title>', {
    status,
    headers: { [header]: 'Basic realm="r"', 'content-type': 'text/html' },
  });
const proxy = serve({
  fetch({ headers }) {
    if (headers.get('proxy-authorization') !== `Basic ${btoa('ada:p@ss')}`) return challenge(407, 'proxy-authenticate');
    if (headers.get('host') !== 'nosy.test') return titled(`Proxied ${headers.get('host')}`);
    siteLogins.push(headers.get('authorization'));
    return challenge(401, 'www-authenticate');
  },
});
const SECURE = `https://secure.test:${secure.port}/`;

async function titleAt(page, url) {
  await page.go(url);
  return page.title();
}

test('all pages use the proxy, but for its bypass list, and accept a self-signed certificate on request', async () => {
  await using vibe = await browser.launch({
    headless: true,
    proxy: {
      server: `http://127.0.0.1:${proxy.port}`,
      bypass: 'secure.test, .direct.test',
      username: 'ada',
      password: 'p@ss',
    },
    ignoreHTTPSErrors: true,
  });
  for (const page of [vibe, await vibe.newPage({ isolated: true })]) {
    expect(await titleAt(page, 'http://shop.test/')).toBe('Proxied shop.test');
    expect(await titleAt(page, site.origin)).toBe(`Proxied localhost:${site.port}`);
    expect(await titleAt(page, site.serve(whoami).replace('localhost', 'www.direct.test'))).toBe(LOGGED_OUT);
    expect(await titleAt(page, SECURE)).toBe('Secure');
  }
  expect(await titleAt(vibe, 'http://nosy.test/')).toBe('Refused');
  expect(new Set(siteLogins)).toEqual(new Set([null]));
  expect((await run(['ps', 'axww', '-o', 'command='])).stdout).not.toContain('"password":"p@ss"');
});

test.each([
  ['p%40ss', 'Proxied shop.test'],
  ['wrong', 'Refused'],
])('with the password %s in the proxy’s URL, the page is "%s"', async (password, title) => {
  const flags = ['--headless', '--proxy', `http://ada:${password}@127.0.0.1:${proxy.port}`];
  expect((await clicker(['eval', 'http://shop.test/', 'document.title', ...flags])).stdout).toBe(`${title}\n`);
});

test('a self-signed certificate is refused by default, and a state may be given as an object', async () => {
  const origins = [{ origin: 'https://blocked.test', localStorage: [{ name: 'a', value: '1' }] }];
  const storageState = { cookies: [{ name: 'sid', value: '1', url: site.origin }], origins };
  await using vibe = await browser.launch({ headless: true, storageState, blockedOrigins: ['blocked.test'] });
  expect((await failureOf(vibe.go(SECURE))).message).toMatch(/cert/i);
  expect(await titleAt(vibe, site.serve(whoami))).toBe('sid=1|null');
});
