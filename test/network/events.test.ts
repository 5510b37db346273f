import { describe, expect, test } from 'bun:test';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { har as validateHar } from 'har-validator';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { html, never } from '../support/site.ts';

const { site, open, vibe } = useBrowser();
const newFolder = useFolders();
const BYTES = Buffer.from([0x89, 0x50, 0, 0xff, 0xfe, 1, 2, 3]);
const script = (source) => () => new Response(source, { headers: { 'content-type': 'text/javascript' } });

/** Resolves with the next so many events. */
function collect(page, name, count) {
  const seen = [];
  return new Promise((resolve) => page.on(name, (event) => seen.push(event) === count && resolve(seen)));
}

test('nothing is kept until it is asked for, and asking too early says so', async () => {
  await vibe().go(site.serve('<script>console.log("early")</script>'));
  expect((await failureOf(vibe().requests())).message).toContain('Call startLogs');
  expect((await failureOf(vibe().logs())).message).toContain('Call startLogs');
  const messages = collect(vibe(), 'console', 1);
  await vibe().evaluate('console.log("late")');
  expect((await messages)[0].text()).toBe('late');
});

describe('the console', () => {
  test('messages read as in a browser’s console', async () => {
    const page = await open('');
    const messages = collect(page, 'console', 6);
    const url = site.serve(`<script>
      console.log('a', 1, null, undefined, { b: 'c', d: [1] }, [1, 'x'], new Map([[1, 2]]));
      console.warn('%cstyled %s', 'color: red', 'text', 'more');
      console.info('/a%c3%a9%d');
      console.debug('%s and %s', 'one');
      console.log({ gone: true });
      console.error(new TypeError('bad'));
      location.replace('about:blank');
    </script>`);
    await page.go(url);
    const seen = await messages;
    expect(seen.map((message) => [message.type(), message.text().split('\n')[0]])).toEqual([
      ['log', 'a 1 null undefined {b: "c", d: Array(1)} [1, "x"] Map(1) {1 => 2}'],
      ['warning', 'styled text more'],
      ['info', '/a%c3%a9%d'],
      ['debug', 'one and %s'],
      ['log', '{gone: true}'],
      ['error', 'TypeError: bad'],
    ]);
    expect(seen[0].location()).toMatchObject({ url, lineNumber: 1 });
  });

  test('exceptions and rejections come with stacks, from frames and workers too', async () => {
    const page = await open('');
    const [errors, messages] = [collect(page, 'pageerror', 5), collect(page, 'console', 2)];
    const frame = site.serveElsewhere('<script>console.log("frame"); throw new Error("in frame")</script>');
    const worker = site.serve(script('console.log("worker"); throw new Error("in worker")'));
    await page.go(
      site.serve(`<iframe src="${frame}"></iframe><script>
        new Worker('${worker}');
        (async function load() { throw new RangeError('rejected') })();
        Promise.reject({ code: 7 });
        (function save() { throw new TypeError('thrown') })();
      </script>`),
    );
    const byMessage = Object.fromEntries((await errors).map((error) => [error.message, error]));
    expect(Object.keys(byMessage).sort()).toEqual(['in frame', 'in worker', 'rejected', 'thrown', '{code: 7}']);
    expect(byMessage.thrown.name).toBe('TypeError');
    expect(byMessage.thrown.stack).toContain(`at save (${site.origin}`);
    expect(byMessage.rejected.stack).toContain('at load (');
    expect((await messages).map((message) => message.text()).sort()).toEqual(['frame', 'worker']);
  });

  test('a logged object does not hold up the dialog that follows it', async () => {
    const page = await open('');
    page.on('console', () => {});
    page.on('dialog', (dialog) => dialog.accept('answered'));
    expect(await page.evaluate('console.log({ a: 1 }); prompt()')).toBe('answered');
  });
});

describe('the network', () => {
  test('a request, its response and a failure are announced', async () => {
    const page = await open('');
    const url = site.serve(() => Response.json({ ok: 1 }, { status: 201, headers: { 'X-Id': '7' } }));
    const events = ['request', 'response', 'requestfinished', 'requestfailed'].map((name) => collect(page, name, 1));
    await page.evaluate(`await (await fetch('${url}', { method: 'POST', body: '{"a":1}' })).text()`);
    await page.evaluate(`fetch('${site.serveElsewhere('no CORS')}').catch(() => {})`);
    const [[request], [response], [finished], [failed]] = await Promise.all(events);
    expect([request.url(), request.method(), request.resourceType()]).toEqual([url, 'POST', 'fetch']);
    expect(request.postDataJSON()).toEqual({ a: 1 });
    expect([response.status(), response.headers()['x-id'], await response.json()]).toEqual([201, '7', { ok: 1 }]);
    expect(finished.url()).toBe(url);
    expect(failed.failure().errorText).toContain('ERR_FAILED');
  });

  test('waitForResponse takes a pattern or a test, and gives a body that the page never reads', async () => {
    const page = await open('');
    site.serve(() => new Response(BYTES, { headers: { 'cache-control': 'no-store' } }), '/bytes');
    site.serve(() => new Response('tea', { status: 418 }), '/tea');
    const trigger = () => page.evaluate(`for (const path of ['/a', '/b', '/tea', '/bytes']) fetch(path)`);
    expect(await (await page.waitForResponse('**/bytes', { trigger })).body()).toEqual(BYTES);
    const found = await page.waitForResponse((response) => response.status() === 418, { trigger });
    expect(await found.text()).toBe('tea');
    expect((await page.waitForRequest(/\/b$/, { trigger })).url()).toBe(`${site.origin}/b`);
    const error = await failureOf(page.waitForResponse('/never', { timeout: 200 }));
    expect([error.name, error.message]).toEqual(['TimeoutError', expect.stringContaining('"/never"')]);
  });

  test('a download is no failed request', async () => {
    await vibe().startLogs();
    const file = site.serve(() => new Response('a,b', { headers: { 'content-disposition': 'attachment' } }));
    const page = await open(`<a href="${file}">Get</a>`);
    const [[finished]] = await Promise.all([collect(page, 'requestfinished', 1), page.find('a').click()]);
    expect(finished.url()).toBe(file);
    expect((await page.requests({ status: 'failed' })).requests).toEqual([]);
  });

  test('the list is filtered by URL, method, status and type, and has the requests of workers', async () => {
    await vibe().startLogs();
    site.serve(never, '/slow');
    site.serve(script(''), '/app.js');
    site.serve(() => Response.json([]), '/api/items');
    site.serve(script(`fetch('/api/items?worker').then(() => postMessage(0))`), '/worker.js');
    const page = await open('<script src="/app.js"></script>');
    await page.waitForRequest('/api/gone', {
      trigger: () => page.evaluate(`await fetch('/api/items', { method: 'PUT', body: 'x' }); await fetch('/api/gone')`),
    });
    await page.evaluate(`new Promise((resolve) => { new Worker('/worker.js').onmessage = () => resolve() })`);
    await page.waitForRequest('/slow', { trigger: () => page.evaluate(`void fetch('/slow')`) });
    const paths = async (filter) =>
      (await page.requests(filter)).requests.map(({ url }) => url.replace(site.origin, ''));
    expect(await paths({ url: '/api/' })).toEqual(['/api/items', '/api/gone', '/api/items?worker']);
    expect(await paths({ method: 'put' })).toEqual(['/api/items']);
    expect(await paths({ status: '4xx' })).toEqual(['/api/gone']);
    expect(await paths({ status: 404 })).toEqual(['/api/gone']);
    expect(await paths({ status: 'pending' })).toContain('/slow');
    expect(await paths({ type: 'script', url: 'app' })).toEqual(['/app.js']);
    const [{ id }] = (await page.requests({ method: 'PUT' })).requests;
    expect(await page.requestDetails(id)).toMatchObject({
      headers: { origin: site.origin },
      response: { status: 200 },
    });
    expect(`${await page.requestBody(id)} ${await page.responseBody(id)}`).toBe('x []');
  });

  test('a HAR file is valid, with redirects, failures and binary bodies, across navigations', async () => {
    await vibe().startLogs();
    site.serve(() => new Response(BYTES, { headers: { 'content-type': 'image/png' } }), '/logo.png');
    site.serve(() => html('<p>Café', { headers: { 'set-cookie': 'sid=abc; Path=/' } }), '/home');
    const page = await open(() => Response.redirect('/home?q=a|b[]%', 302));
    await page.evaluate(`await (await fetch('/logo.png', { method: 'POST', body: new Uint8Array([${[...BYTES]}]) })).blob();
      await fetch('${site.serveElsewhere('no CORS')}').catch(() => {})`);
    await page.go(site.serveElsewhere('next'));
    const path = join(newFolder(), 'deep/site.har');
    expect(await page.saveHar(path, { url: /^(?!.*worker)/ })).toMatchObject({ entries: 5, missingBodies: 0 });
    const har = await Bun.file(path).json();
    await validateHar(har);
    const [redirect, home, logo, failed] = har.log.entries;
    expect(redirect.response).toMatchObject({ status: 302, redirectURL: home.request.url, content: { size: 0 } });
    expect(home.response).toMatchObject({ content: { text: '<!doctype html><p>Café' }, cookies: [{ value: 'abc' }] });
    expect(logo.response.content).toMatchObject({ encoding: 'base64', text: BYTES.toString('base64'), size: 8 });
    expect(logo.request.postData.text).toBe(BYTES.toString('base64'));
    expect(logo.request.cookies).toEqual([{ name: 'sid', value: 'abc' }]);
    expect(failed.response).toMatchObject({ status: 0, _error: 'net::ERR_FAILED' });
    expect(statSync(path).mode & 0o077).toBe(0);
  });
});

describe('fetch', () => {
  test('it sends the page’s cookies, though the page has replaced fetch', async () => {
    const headers = { 'set-cookie': 'login=ada; HttpOnly' };
    const page = await open(() => html('<script>fetch = null</script>', { headers }));
    const url = site.serve(async (request) => new Response(await request.bytes(), { status: 422 }), '/echo');
    const response = await page.fetch('/echo', { json: { a: 'é' } });
    expect([response.status(), response.ok(), await response.json()]).toEqual([422, false, { a: 'é' }]);
    const [seen] = site.requestsFor(url);
    expect([seen.method, seen.headers.get('content-type')]).toEqual(['POST', 'application/json']);
    expect(seen.headers.get('cookie')).toContain('login=ada');
    expect(await (await page.fetch(url, { method: 'PUT', body: BYTES })).body()).toEqual(BYTES);
  });

  test('what cannot be fetched says why', async () => {
    const page = await open('');
    const fault = async (...args) => (await failureOf(page.fetch(...args))).message;
    expect(await fault(site.serveElsewhere('no CORS'))).toContain('CORS');
    expect(await fault('about:blank')).toContain('no http or https URL');
    expect(await fault('/', { headers: { Cookie: 'a=b' } })).toContain('may not set the header cookie');
    expect(await fault(site.serve(never), { timeout: 200 })).toContain('has not answered');
  });
});
