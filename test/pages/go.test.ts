import { describe, expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { InvalidArgumentError, NavigationError, TimeoutError } from 'vibium';
import { attachment, deadUrl, gate, partial, rawServer, redirect, slow } from '../support/answers.ts';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { html, never } from '../support/site.ts';

const { site, open } = useBrowser();
const newFolder = useFolders();
const SHORT = { timeout: 1500 };

const REDIRECTS = {
  'HTTP 301': (to) => redirect(to, 301),
  'HTTP 307': (to) => redirect(to, 307),
  'a script in the head': (to) => `<script>location.href = '${to}'</script>`,
  'location.replace': (to) => `<script>location.replace('${to}')</script>`,
  DOMContentLoaded: (to) => `<script>addEventListener('DOMContentLoaded', () => location = '${to}')</script>`,
  onload: (to) => `<body onload="location = '${to}'">`,
  'a zero timer after load': (to) => `<body onload="setTimeout(() => location = '${to}')">`,
  'a form that submits itself': (to) => `<body onload="document.forms[0].submit()"><form method=post action="${to}">`,
  'a meta refresh': (to) => `<meta http-equiv=refresh content="0; url=${to}">`,
  'a meta refresh of a second': (to) => `<meta http-equiv=Refresh content="1;URL='${to}'">`,
  'a Refresh header': (to) => () => html('wait', { headers: { refresh: `0; url=${to}` } }),
  'a Refresh header of a second': (to) => () => html('wait', { headers: { refresh: `1; url=${to}` } }),
  'a page that never loads': (to) => `<img src="${site.serve(never)}"><script>location = '${to}'</script>`,
};

describe('redirects', () => {
  test.each(Object.keys(REDIRECTS))('go follows %s', async (kind) => {
    const page = await open('start');
    const url = site.serveElsewhere(slow(() => html('<title>End</title>', { status: 201 })));
    expect(await page.go(site.serve(REDIRECTS[kind](url)))).toEqual({ url, status: 201, title: 'End' });
  });

  test('go follows a chain of every kind, across sites', async () => {
    const page = await open('start');
    const url = site.serve('<title>End</title>');
    const first = Object.values(REDIRECTS).reduce(
      (to, hop, index) => (index % 2 ? site.serve : site.serveElsewhere)(hop(to)),
      url,
    );
    expect(await page.go(first)).toEqual({ url, status: 200, title: 'End' });
  });

  test.each(['30; url=/elsewhere', '5'])('a refresh of "%s" is no redirect', async (content) => {
    const page = await open('start');
    const url = site.serve(`<meta http-equiv=refresh content="${content}">`);
    expect((await page.go(url)).url).toBe(url);
  });

  test.each([
    ['a download', () => attachment('a.txt', 'a')],
    ['an empty answer', () => () => new Response(null, { status: 204 })],
  ])('a page that redirects to %s is where go ends', async (_, route) => {
    const page = await open('start');
    for (const kind of ['a script in the head', 'onload', 'a meta refresh']) {
      const url = site.serve(`<title>Thanks</title>${REDIRECTS[kind](site.serve(route()))}`);
      expect(await page.go(url)).toEqual({ url, status: 200, title: 'Thanks' });
    }
  });

  test('a page that keeps reloading can be left at any moment', async () => {
    const page = await open('start');
    const [loop, out] = [site.serve('<script>location.reload()</script>'), site.serve('<title>Out</title>')];
    for (let timeout = 150; timeout < 210; timeout += 5) {
      await page.go(loop, { timeout }).catch(() => {});
      expect((await page.go(out)).title).toBe('Out');
    }
  });

  test('a loop of HTTP redirects fails, and a loop of scripts times out', async () => {
    const page = await open('start');
    expect((await failureOf(page.go(site.serve(redirect('/loop'), '/loop')))).message).toContain('TOO_MANY_REDIRECTS');
    const error = await failureOf(page.go(site.serve('<script>location.reload()</script>'), SHORT));
    expect(error).toBeInstanceOf(TimeoutError);
    expect((await page.go(site.serve('<title>Out</title>'))).title).toBe('Out');
  });

  test.each(['HTTP 301', 'a script in the head', 'a meta refresh'])('%s to a dead server fails', async (kind) => {
    const page = await open('start');
    const dead = deadUrl();
    const error = await failureOf(page.go(site.serve(REDIRECTS[kind](dead))));
    expect(error).toBeInstanceOf(NavigationError);
    expect(error.message).toContain(`ERR_CONNECTION_REFUSED at ${dead}`);
  });

  test('a page that rewrites its URL gives the new one', async () => {
    const page = await open('start');
    const arrival = await page.go(site.serve(`<script>history.replaceState(0, '', '/app/home')</script>`));
    expect(arrival).toMatchObject({ url: `${site.origin}/app/home`, status: 200 });
  });
});

describe('failures', () => {
  test('an HTTP error is an answer, with or without a body', async () => {
    const page = await open('start');
    for (const status of [401, 404, 500]) {
      for (const body of ['Sorry', null]) {
        const url = site.serve(() => new Response(body, { status }));
        expect(await page.go(url)).toMatchObject({ url, status });
      }
    }
  });

  test('a demand for a password is an answer', async () => {
    const page = await open('start');
    const url = site.serve(() => html('Who?', { status: 401, headers: { 'www-authenticate': 'Basic realm="x"' } }));
    expect(await page.go(url, { timeout: 10_000 })).toMatchObject({ url, status: 401 });
  });

  test('each network failure is typed, and the next go works at once', async () => {
    const page = await open('start');
    using silent = rawServer('');
    const cases = [
      [deadUrl(), 'Is the server running?'],
      [silent.url, 'ERR_EMPTY_RESPONSE'],
      ['http://nowhere.invalid/', 'No such host'],
      [`https://localhost:${site.port}/`, 'net::ERR_'],
      [`file://${newFolder()}/missing.html`, 'no such file'],
    ];
    for (const [url, words] of [...cases, ...cases]) {
      const error = await failureOf(page.go(url));
      expect(error).toBeInstanceOf(NavigationError);
      expect(error).toMatchObject({ url, message: expect.stringContaining(words) });
      const next = site.serve('<title>Fine</title>');
      expect(await page.go(next)).toEqual({ url: next, status: 200, title: 'Fine' });
    }
  });

  test('failures in a row each name their own URL', async () => {
    const page = await open('start');
    const dead = deadUrl();
    for (const url of [dead, dead, `${dead}other`]) expect((await failureOf(page.go(url))).url).toBe(url);
    expect(await page.url()).toBe(`${dead}other`);
    expect(await failureOf(page.reload())).toBeInstanceOf(NavigationError);
  });

  test('a URL that gives no page fails, and the old page stays', async () => {
    const page = await open('<title>Old</title>');
    const empty = site.serve(() => new Response(null, { status: 204 }));
    for (const [url, words] of [
      [empty, '204'],
      [site.serve(attachment('a.txt', 'a')), 'download of "a.txt"'],
      ['unheard-of://thing', 'no page'],
    ]) {
      const error = await failureOf(page.go(url));
      expect(error).toBeInstanceOf(NavigationError);
      expect(error.message).toContain(words);
      expect(await page.title()).toBe('Old');
    }
  });

  test('a server that never answers is given up, and the old page stays usable', async () => {
    const page = await open('<title>Old</title><p>still here');
    const [old, url] = [await page.url(), site.serve(never)];
    const error = await failureOf(page.go(url, SHORT));
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toContain(`still waiting for ${url}`);
    expect([await page.find('p').text(), await page.url()]).toEqual(['still here', old]);
  });

  test('a load that never fires is named, and the page stays usable', async () => {
    const page = await open('start');
    const image = site.serve(never);
    const url = site.serve(`<button onclick="this.textContent = 'hit'">b</button><img src="${image}">`);
    const error = await failureOf(page.go(url, { timeout: 3000 }));
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toContain(`load event never fired. It is waiting for ${image}`);
    await page.find('button').click();
    expect(await page.find('button').text()).toBe('hit');
  });

  test('a go that another go overtakes fails, and does not claim the other’s page', async () => {
    const page = await open('start');
    const held = gate();
    const first = failureOf(page.go(site.serve(held.route)));
    await held.asked;
    expect((await page.go(site.serve('<title>Second</title>'))).title).toBe('Second');
    expect(await first).toBeInstanceOf(NavigationError);
  });

  test('go leaves a page whose script keeps it busy', async () => {
    const page = await open('start');
    const held = gate();
    const spin = `navigator.sendBeacon('${site.serve(held.route)}'); const end = Date.now() + 4000; while (Date.now() < end);`;
    page.evaluate(spin).catch(() => {});
    await held.asked;
    expect((await page.go(site.serveElsewhere('<title>Free</title>'))).title).toBe('Free');
  });
});

describe('waitUntil', () => {
  test('commit comes before the document ends', async () => {
    const page = await open('start');
    const url = site.serve(partial(`<title>Half</title><p>first${' '.repeat(2000)}`));
    expect(await page.go(url, { waitUntil: 'commit' })).toMatchObject({ url, status: 200 });
    expect(await page.find('p').text()).toBe('first');
  });

  test('domcontentloaded waits for deferred scripts and not for images', async () => {
    const page = await open('start');
    const script = site.serve(slow(() => new Response('document.title = "Ran"')));
    const url = site.serve(`<script defer src="${script}"></script><img src="${site.serve(never)}">`);
    expect((await page.go(url, { waitUntil: 'domcontentloaded' })).title).toBe('Ran');
  });

  test('load waits for frames and for its own handlers', async () => {
    const page = await open('start');
    const url = site.serve(`<body onload="document.title = 'Loaded'"><iframe src="${site.serveElsewhere(slow('x'))}">`);
    expect((await page.go(url)).title).toBe('Loaded');
  });

  test('networkidle waits for requests in a row, and not for an event stream', async () => {
    const page = await open('start');
    const data = site.serve(slow('x'));
    const stream = site.serve(partial('data: 1\n\n', undefined, { 'content-type': 'text/event-stream' }));
    const url = site.serve(`<script>new EventSource('${stream}');
      onload = async () => { await fetch('${data}'); await fetch('${data}'); document.title = 'Done' }</script>`);
    expect((await page.go(url, { waitUntil: 'networkidle' })).title).toBe('Done');
  });

  test('a page that stops its own loading has arrived', async () => {
    const page = await open('start');
    const url = site.serve(`<title>Stopped</title><img src="${site.serve(never)}"><script>stop()</script>`);
    expect((await page.go(url)).title).toBe('Stopped');
  });
});

describe('addresses', () => {
  test('hosts are taken as people type them', async () => {
    const page = await open('start');
    site.serve('<title>Typed</title>', '/typed');
    for (const host of ['localhost', '127.0.0.1', 'shop.test', ' LOCALHOST']) {
      const url = `http://${host.trim().toLowerCase()}:${site.port}/typed?q=a:b`;
      expect(await page.go(`${host}:${site.port}/typed?q=a:b`)).toEqual({ url, status: 200, title: 'Typed' });
    }
    expect((await failureOf(page.go('nowhere.invalid'))).url).toStartWith('https://nowhere.invalid');
  });

  test('paths are taken as people type them', async () => {
    const page = await open('start');
    const path = join(newFolder(), 'a 100% #1 é.html');
    writeFileSync(path, '<title>File</title>');
    for (const typed of [path, `./${relative('.', path)}`]) {
      expect(await page.go(typed)).toMatchObject({ status: null, title: 'File' });
    }
    const plain = join(newFolder(), 'plain.html');
    writeFileSync(plain, 'x');
    expect((await page.go(`${plain}?a=1#b`)).url).toBe(`file://${plain}?a=1#b`);
  });

  test('documents that are not HTML, or not from a server, arrive', async () => {
    const page = await open('start');
    expect(await page.go('data:text/html,<title>Data</title>')).toMatchObject({ status: null, title: 'Data' });
    for (const _ of [1, 2])
      expect(await page.go('about:blank')).toEqual({ url: 'about:blank', status: null, title: '' });
    for (const [type, body] of [
      ['application/json', '{"a":1}'],
      ['image/svg+xml', '<svg xmlns="http://www.w3.org/2000/svg"/>'],
      ['text/xml', '<a/>'],
    ]) {
      const url = site.serve(() => new Response(body, { headers: { 'content-type': type } }));
      expect(await page.go(url)).toMatchObject({ url, status: 200 });
    }
  });

  test.each(['two words', 'http://', 'javascript:alert(1)', ' '])('"%s" is refused', async (typed) => {
    expect(await failureOf((await open('start')).go(typed))).toBeInstanceOf(InvalidArgumentError);
  });
});

test('on a site, a path from the root is that site’s, unless it is a file', async () => {
  const page = await open('');
  site.serve('<title>Login</title>', '/login');
  expect(await page.go('/login?next=1')).toEqual({ url: `${site.origin}/login?next=1`, status: 200, title: 'Login' });
  expect((await page.go('/')).url).toBe(`${site.origin}/`);
  const file = join(newFolder(), 'a.html');
  writeFileSync(file, '<title>File</title>');
  expect((await page.go(file)).title).toBe('File');
});

test('options that are no object are refused in those words', async () => {
  const page = await open('');
  expect((await failureOf(page.go(site.origin, 'networkidle'))).message).toContain('its options must be an object');
});
