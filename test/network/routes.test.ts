import { describe, expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { startSite } from '../support/site.ts';

const { site, open, vibe } = useBrowser({ extraHeaders: { 'X-Everywhere': 'yes' } });
const newFolder = useFolders();
const real = (path?) => site.serve(() => new Response('real'), path);
/** What the page gets for a request. */
const got = (page, url, init = {}) =>
  page.evaluate(
    (url, init) =>
      fetch(url, init).then(
        (response) => response.text(),
        () => 'failed',
      ),
    url,
    init,
  );

describe('routes', () => {
  test('fulfil with text, JSON, bytes, a file or nothing, and the server sees none of it', async () => {
    const page = await open('');
    const path = join(newFolder(), 'page.html');
    writeFileSync(path, '<title>From a file</title>');
    await page.route('/json', (route, request) => route.fulfill({ status: 299, json: request.postDataJSON() }));
    await page.route('/bytes', (route) => route.fulfill({ body: Buffer.from([0, 255]) }));
    await page.route('/empty', (route) => route.fulfill({ status: 500, headers: { 'Set-Cookie': 'a=1\nb=2' } }));
    await page.route('/file', (route) => route.fulfill({ path }));
    expect(await got(page, '/json', { method: 'POST', body: '{"a":"é"}' })).toBe('{"a":"é"}');
    expect([...(await (await page.fetch('/bytes')).body())]).toEqual([0, 255]);
    expect(await page.evaluate(`[(await fetch('/empty')).status, document.cookie]`)).toEqual([500, 'a=1; b=2']);
    expect((await page.go(`${site.origin}/file`)).title).toBe('From a file');
    expect(['/json', '/bytes', '/empty', '/file'].flatMap(site.requestsFor)).toEqual([]);
  });

  test('an object as a body is refused, and the route can still be answered', async () => {
    const page = await open('');
    await page.route('/object', async (route) => {
      const { message } = await failureOf((async () => route.fulfill({ body: { a: 1 } }))());
      await route.fulfill({ body: message });
    });
    expect(await got(page, '/object')).toContain('give it as json');
  });

  test('change a request, or abort it', async () => {
    const page = await open('');
    const [from, to] = [real('/from'), real('/to')];
    await page.route(from, (route, request) =>
      route.continue({ url: to, method: 'PUT', postData: 'new', headers: { ...request.headers(), 'X-New': '1' } }),
    );
    await page.route(/\/ads$/, (route) => route.abort());
    expect([await got(page, from), await got(page, real('/ads'))]).toEqual(['real', 'failed']);
    const [{ method, body, headers }] = site.requestsFor(to);
    expect([method, body, headers.get('x-new')]).toEqual(['PUT', 'new', '1']);
    expect(['/from', '/ads'].flatMap(site.requestsFor)).toEqual([]);
  });

  test('the newest goes first, and they end by fallback, times and unroute, on their own page alone', async () => {
    const page = await open('');
    const url = site.serve(() => new Response('real', { headers: { 'cache-control': 'max-age=999' } }));
    expect(await got(page, url)).toBe('real');
    const old = (route) => route.fulfill({ body: 'old' });
    await page.route(url, old);
    await page.route(url, (route) => route.fulfill({ body: 'once' }), { times: 1 });
    await page.route('*', (route) => route.fallback());
    expect([await got(page, url), await got(page, url)]).toEqual(['once', 'old']);
    await vibe().go(site.serve(''));
    expect(await got(vibe(), url)).toBe('real');
    await page.unroute(url, old);
    expect(await got(page, url)).toBe('real');
    await page.unrouteAll();
    expect(await got(page, real())).toBe('real');
  });

  test('a handler that throws or answers wrongly fails the request, and hangs nothing', async () => {
    const page = await open('');
    const faults = [];
    await page.route('/throws', () => {
      throw new Error('meant to be thrown');
    });
    await page.route('/wrong', (route) => route.fulfill({ status: 7 }).catch((error) => faults.push(error.message)));
    expect([await got(page, real('/throws')), await got(page, real('/wrong'))]).toEqual(['failed', 'failed']);
    await page.title();
    expect(faults).toEqual([expect.stringContaining('status')]);
    expect(await got(page, real('/favicon.ico'))).toBe('real');
  });

  test('they reach other origins with a preflight, frames and workers', async () => {
    const page = await open('');
    await page.route('/api/', (route) => route.fulfill({ body: 'mocked' }));
    expect(await got(page, `${site.otherOrigin}/api/a`, { method: 'PUT', headers: { 'x-a': '1' } })).toBe('mocked');
    const ask = `fetch('/api/b').then((response) => response.text())`;
    const frame = site.serveElsewhere(`<script>${ask}.then((text) => parent.postMessage(text, '*'))</script>`);
    const worker = site.serve(
      () => new Response(`${ask}.then(postMessage)`, { headers: { 'content-type': 'text/javascript' } }),
    );
    await page.go(
      site.serve(`<script>seen = []; onmessage = new Worker('${worker}').onmessage = ({ data }) => seen.push(data)</script>
        <iframe src="${frame}"></iframe>`),
    );
    await page.waitFor({ fn: 'seen.length === 2' });
    expect(await page.evaluate('seen')).toEqual(['mocked', 'mocked']);
    // The page's and the worker's reports of a request come in either order.
    const many = `Promise.all(Array.from({ length: 40 }, () => ${ask})).then(postMessage)`;
    const busy = `new Worker(URL.createObjectURL(new Blob([${JSON.stringify(many.replace('/api', `${site.origin}/api`))}])))`;
    const answers = await page.evaluate(
      `new Promise((resolve) => { ${busy}.onmessage = ({ data }) => resolve(data) })`,
    );
    expect(answers).toEqual(Array(40).fill('mocked'));
  });
});

describe('conditions', () => {
  test('extra headers go with a page’s requests until they are replaced', async () => {
    const page = await open('');
    const url = real();
    await page.setExtraHTTPHeaders({ 'X-Page': 'one' });
    await got(page, url);
    await page.setExtraHTTPHeaders({});
    await got(page, url);
    const sent = site.requestsFor(url).map(({ headers }) => [headers.get('x-page'), headers.get('x-everywhere')]);
    expect(sent).toEqual([
      ['one', 'yes'],
      [null, 'yes'],
    ]);
    expect((await failureOf(page.setExtraHTTPHeaders({ 'a b': '' }))).message).toContain('no header name');
  });

  test('HTTP authentication is answered, and a wrong password or origin ends in the 401', async () => {
    const page = await open('');
    const url = site.serve(({ headers }) =>
      headers.get('authorization') === `Basic ${btoa('ada:right')}`
        ? 'in'
        : new Response('out', { status: 401, headers: { 'www-authenticate': 'Basic realm="x"' } }),
    );
    const statusWith = async (credentials) => {
      await page.setHTTPCredentials(credentials);
      return (await page.go(url)).status;
    };
    expect(await statusWith({ username: 'ada', password: 'wrong' })).toBe(401);
    expect(await statusWith({ username: 'ada', password: 'right', origin: site.otherOrigin })).toBe(401);
    expect(await statusWith(null)).toBe(401);
    expect(await statusWith({ username: 'ada', password: 'right' })).toBe(200);
  });

  test('offline and throttling hold together, and end', async () => {
    const page = await open('');
    const url = real();
    // Only a least time is asserted, which no slow machine can miss.
    const wait = () => page.evaluate(`const start = Date.now(); await fetch('${url}'); Date.now() - start`);
    await page.throttle({ latency: 500 });
    expect(await wait()).toBeGreaterThan(450);
    await page.setOffline(true);
    expect([await got(page, url), await page.evaluate('navigator.onLine')]).toEqual(['failed', false]);
    await page.setOffline(false);
    expect(await wait()).toBeGreaterThan(450);
    await page.throttle({ latency: 600_000 });
    await page.throttle();
    expect([await got(page, url), await page.evaluate('navigator.onLine')]).toEqual(['real', true]);
  });
});

describe('under limits', () => {
  const secrets = join(newFolder(), '.env');
  writeFileSync(secrets, 'KEY=hunter2-key');
  const forbidden = startSite();
  const limited = useBrowser({ blockedOrigins: [forbidden.origin], secrets });

  test('no route, changed URL, redirect or fetch reaches a blocked origin', async () => {
    const page = await limited.open('');
    const url = forbidden.serve('secret');
    const faults = [];
    const note = (error) => faults.push(error.name);
    await page.route(url, (route) => route.fulfill({ body: 'mocked' }));
    await page.route('/moved', (route) => route.continue({ url }).catch(note));
    await page.route('/led', (route) => route.fulfill({ status: 302, headers: { location: url } }).catch(note));
    for (const asked of [url, '/moved', '/led']) expect(await got(page, asked, { mode: 'no-cors' })).toBe('failed');
    await page.fetch(url).catch(note);
    await page.unrouteAll();
    const redirect = limited.site.serve(() => Response.redirect(url));
    await page.fetch(redirect).catch(note);
    // The browser's two reports of a redirect come in either order.
    for (let round = 0; round < 10; round++) expect(await got(page, redirect, { mode: 'no-cors' })).toBe('failed');
    const allowed = limited.site.serve(() => Response.redirect(limited.site.serve(() => new Response('there'))));
    expect(await got(page, allowed)).toBe('there');
    const blocking = `const xhr = new XMLHttpRequest(); xhr.open('GET', '${allowed}', false); xhr.send(); xhr.response`;
    expect(await page.evaluate(blocking)).toBe('there');
    expect(faults).toEqual(['NotAllowedError', 'NotAllowedError', 'NotAllowedError', 'ActionError']);
    expect(forbidden.requests).toEqual([]);
  });

  test('secrets are absent from events, bodies and HAR files, and still reach the server', async () => {
    await limited.vibe().startLogs();
    const page = await limited.open('');
    const url = limited.site.serve(() => new Response(Buffer.from('\xff hunter2-key', 'latin1')));
    const seen = [];
    page
      .on('console', (message) => seen.push(message.text()))
      .on('request', (request) => seen.push(request.postData()));
    await page.route(url, (route, request) => {
      seen.push(request.headers().key);
      return route.continue({ headers: request.headers() });
    });
    const trigger = () =>
      page.evaluate(`const key = 'hunter2-key'; console.log(key);
        await (await fetch('${url}?' + key, { method: 'POST', body: key, headers: { key } })).blob()`);
    const response = await page.waitForResponse(url, { trigger });
    expect(seen).toEqual(['{{KEY}}', '{{KEY}}', '{{KEY}}']);
    expect((await response.body()).toString('latin1')).toBe('\xff {{KEY}}');
    expect(limited.site.requestsFor(url)[0].headers.get('key')).toBe('hunter2-key');
    const { path } = await page.saveHar(join(newFolder(), 'a.har'));
    const har = await Bun.file(path).text();
    expect(har).toContain(btoa('\xff {{KEY}}'));
    expect(har).not.toContain('hunter2');
  });
});

test.each([
  [`localhost:${site.port}/shop/*`, '/shop/a', 'mock'],
  ['*.png', '/a.png?v=1', 'mock'],
  ['**/*.{json,png}', '/shop/a.json', 'mock'],
  ['/shop/{a,b}', '/shop/b', 'mock'],
  ['*.png', '/a.png.txt', 'real'],
  ['https://*/shop/a', '/shop/a', 'real'],
])('with the pattern %s, %s is answered by the %s', async (pattern, path, answer) => {
  real(path.split('?')[0]);
  const page = await open('');
  await page.route(pattern, (route) => route.fulfill({ body: 'mock' }));
  expect(await got(page, path)).toBe(answer);
});
