import { expect, test } from 'bun:test';
import { readFileSync } from 'node:fs';
import { useBrowser } from '../support/browser.ts';
import { html, never } from '../support/site.ts';
import { PROBE } from './probe.ts';

// With settings in force, the first navigation of a popup without an opener is begun twice.
const { site, vibe, open } = useBrowser({ colorScheme: 'dark', timezoneId: 'Asia/Tokyo' });
const SETTINGS = { dark: true, zone: 'Asia/Tokyo' };
const link = (url) => `<a href="${url}" target="_blank">Go</a>`;

async function popupOf(page) {
  const [popup] = await Promise.all([page.waitForEvent('popup'), page.find('text=Go').click()]);
  await popup.waitFor({ loadState: 'load' });
  return popup;
}

test.each([
  ['a link', link],
  ['window.open', (url) => `<button onclick="window.open('${url}', '_blank', 'noopener')">Go</button>`],
])(
  'a popup from %s is asked for once, as from its opener, and is set up before its first script',
  async (_, opener) => {
    const url = site.serveElsewhere(PROBE);
    const popup = await popupOf(await open(opener(`${url}#part`)));
    expect(await popup.evaluate('first')).toMatchObject(SETTINGS);
    expect(
      site
        .requestsFor(url)
        .map(({ headers }) => ['referer', 'sec-fetch-site', 'cache-control'].map((n) => headers.get(n))),
    ).toEqual([[`${site.origin}/`, 'cross-site', 'max-age=0']]);
    expect(
      await popup.evaluate(
        '[location.hash, document.referrer, history.length, opener, performance.getEntriesByType("navigation")[0].type]',
      ),
    ).toEqual(['#part', `${site.origin}/`, 1, null, 'navigate']);
  },
);

test('a popup from another site still gets no strict cookie', async () => {
  const url = site.serveElsewhere(PROBE);
  const page = await open('');
  await page.go(
    site.serveElsewhere('<script>document.cookie = "a=1; SameSite=Strict"; document.cookie = "b=2"</script>'),
  );
  await page.go(site.serve(link(url)));
  await popupOf(page);
  expect(site.requestsFor(url)[0].headers.get('cookie')).toBe('b=2');
});

test('a form that is posted to a new tab arrives once and whole', async () => {
  const url = site.serveElsewhere('Thanks');
  await popupOf(
    await open(`<form method=post target=_blank action="${url}"><button name=a value=1>Go</button></form>`),
  );
  expect(site.requestsFor(url).map(({ headers, body }) => [headers.get('content-type'), body])).toEqual([
    ['application/x-www-form-urlencoded', 'a=1'],
  ]);
});

test('a popup follows a redirect, and its log has each step once', async () => {
  const url = site.serveElsewhere(PROBE);
  const start = site.serve(() => Response.redirect(url, 302));
  const page = await open(link(start));
  await page.startLogs();
  const popup = await popupOf(page);
  expect(await popup.evaluate('first')).toMatchObject(SETTINGS);
  const { requests } = await popup.requests();
  expect(requests.filter(({ url }) => url.includes('/page-')).map(({ url, status }) => [url, status])).toEqual([
    [start, 302],
    [url, 200],
  ]);
});

test('a popup that a service worker answers loads, and so does a blob', async () => {
  const worker = `onfetch = (event) => event.respondWith(new Response('From the worker'))`;
  site.serve(() => html('', { status: 404 }), '/worker/page');
  site.serve(() => new Response(worker, { headers: { 'content-type': 'text/javascript' } }), '/worker/script.js');
  const page = await open(link('/worker/page'));
  await page.evaluate(async () => {
    const { installing } = await navigator.serviceWorker.register('/worker/script.js');
    while (installing.state !== 'activated') await new Promise((resolve) => (installing.onstatechange = resolve));
  });
  expect(await (await popupOf(page)).find('body').text()).toBe('From the worker');
  await page.evaluate(`document.links[0].href = URL.createObjectURL(new Blob(['A blob'], { type: 'text/html' }))`);
  expect(await (await popupOf(page)).find('body').text()).toBe('A blob');
});

test('a link to a new tab may be a download', async () => {
  const url = site.serveElsewhere(() => new Response('a,b', { headers: { 'content-disposition': 'attachment' } }));
  const page = await open(link(url));
  const [download] = await Promise.all([page.waitForEvent('download'), page.find('a').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toBe('a,b');
  expect(site.requestsFor(url)).toHaveLength(1);
});

test('a popup whose server does not answer holds up no other page, and can be closed', async () => {
  const page = await open(link(site.serveElsewhere(never)));
  const [popup] = await Promise.all([page.waitForEvent('popup'), page.find('a').click()]);
  expect(await page.evaluate('1 + 1')).toBe(2);
  await popup.close();
  expect(await vibe().pages()).not.toContain(popup);
});
