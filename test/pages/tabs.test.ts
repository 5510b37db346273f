import { describe, expect, test } from 'bun:test';
import { PageClosedError, PageCrashedError, TimeoutError } from 'vibium';
import { gate, slow } from '../support/answers.ts';
import { failureOf, useBrowser } from '../support/browser.ts';
import { eventually } from '../support/clicker.ts';
import { html } from '../support/site.ts';

const { site, open, vibe } = useBrowser();
const popupOf = (page, selector = '#open') =>
  page.waitForEvent('popup', { trigger: () => page.find(selector).click(), timeout: 15_000 });

describe('popups', () => {
  test.each([
    ['a link', (to) => `<a id=open target=_blank href="${to}">open</a>`],
    ['window.open', (to) => `<button id=open onclick="window.open('${to}')">open</button>`],
    [
      'a small window',
      (to) => `<button id=open onclick="window.open('${to}', 'w', 'width=400,height=300')">open</button>`,
    ],
    ['noopener', (to) => `<button id=open onclick="window.open('${to}', '', 'noopener')">open</button>`],
    ['a form', (to) => `<form method=post target=_blank action="${to}"><button id=open>open</button></form>`],
  ])('one from %s is seen with its page, and works', async (_, markup) => {
    const url = site.serveElsewhere(slow(`<title>Popup</title><button onclick="this.textContent = 'hit'">b</button>`));
    const page = await open(`<title>Opener</title>${markup(url)}`);
    const popup = await popupOf(page);
    expect([await popup.url(), await popup.title(), await page.title()]).toEqual([url, 'Popup', 'Opener']);
    await popup.find('button').click();
    expect(await popup.find('button').text()).toBe('hit');
    expect(await vibe().pages()).toEqual([vibe(), page, popup]);
  });

  test('one from a frame is announced by its page', async () => {
    const frame = site.serveElsewhere(`<a target=_blank href="${site.serve('<title>Popup</title>')}">open</a>`);
    const page = await open(`<iframe src="${frame}"></iframe>`);
    expect(await (await popupOf(page, 'iframe >> a')).title()).toBe('Popup');
  });

  test('a blank one that its opener writes can be read', async () => {
    const page = await open(
      `<button id=open onclick="window.open().document.write('<title>Written</title><p>text')">open</button>`,
    );
    const popup = await popupOf(page);
    expect([await popup.find('p').text(), await popup.title()]).toEqual(['text', 'Written']);
  });

  test('a new tab is listed as soon as the click is done', async () => {
    const page = await open(`<a target=_blank href="${site.serve('x')}">open</a>`);
    for (const count of [3, 4, 5]) {
      await page.find('a').click();
      expect(await vibe().pages()).toHaveLength(count);
    }
  });

  test('a click that closes its own popup succeeds, and later calls say that it is closed', async () => {
    const url = site.serve(`<button onclick="opener.document.title = 'Signed in'; window.close()">ok</button>`);
    const page = await open(`<button id=open onclick="window.open('${url}')">open</button>`);
    const popup = await popupOf(page);
    await popup.waitForEvent('close', { trigger: () => popup.find('button').click() });
    expect(await page.title()).toBe('Signed in');
    expect(await failureOf(popup.title())).toBeInstanceOf(PageClosedError);
  });

  test('one that closes as it loads is announced, and hangs nothing', async () => {
    const page = await open(
      `<button id=open onclick="window.open('${site.serve('<script>close()</script>')}')">open</button>`,
    );
    expect(await failureOf((await popupOf(page)).find('p'))).toBeInstanceOf(PageClosedError);
  });

  test.each(['noopener', 'opener'])('one whose server hangs holds up no other page (%s)', async (rel) => {
    const held = gate('<title>Late</title>');
    const page = await open(
      `<title>Opener</title><a id=open target=_blank rel=${rel} href="${site.serve(held.route)}">open</a>`,
    );
    const popup = await popupOf(page);
    await held.asked;
    expect(await page.title()).toBe('Opener');
    held.open();
    expect(await popup.title()).toBe('Late');
  });

  test('a wait for one that never comes times out', async () => {
    expect(await failureOf((await open('x')).waitForEvent('popup', { timeout: 200 }))).toBeInstanceOf(TimeoutError);
  });
});

describe('several pages', () => {
  test('a background tab takes input, is drawn, and runs its animation frames', async () => {
    const page = await open(
      `<input><button onclick="requestAnimationFrame(() => document.body.style.background = 'red')">b</button>`,
    );
    await (await vibe().newPage()).bringToFront();
    await page.find('input').type('behind');
    const before = await page.screenshot();
    await page.find('button').click();
    await page.waitFor(() => document.body.style.background === 'red');
    expect(await page.find('input').value()).toBe('behind');
    expect((await page.screenshot()).equals(before)).toBe(false);
  });

  test('pages work side by side', async () => {
    await open('x');
    const typed = ['a', 'b', 'c'].map(async (name) => {
      const page = await vibe().newPage();
      await page.go(site.serve('<input>'));
      await page.find('input').type(name.repeat(5));
      await page.screenshot();
      return page.find('input').value();
    });
    expect(await Promise.all(typed)).toEqual(['aaaaa', 'bbbbb', 'ccccc']);
  });

  test('an isolated page has its own cookies and storage, which its popups share', async () => {
    const page = await open(() =>
      html('<script>localStorage.who = "first"</script>', { headers: { 'set-cookie': 'who=first' } }),
    );
    const url = site.serve('<a id=open target=_blank href="">open</a>');
    const [shared, isolated] = [await vibe().newPage(), await vibe().newPage({ isolated: true })];
    const state = '[document.cookie, localStorage.who, innerWidth]';
    for (const each of [shared, isolated]) await each.go(url);
    expect(await shared.evaluate(state)).toEqual(['who=first', 'first', 1280]);
    expect(await isolated.evaluate(state)).toEqual(['', undefined, 1280]);
    await isolated.evaluate('document.cookie = "who=second"');
    const popup = await popupOf(isolated);
    await isolated.close();
    expect([await popup.evaluate('document.cookie'), await page.evaluate('document.cookie')]).toEqual([
      'who=second',
      'who=first',
    ]);
  });
});

describe('a page that is lost', () => {
  async function pendingOn(page) {
    const held = gate();
    const calls = [
      page.find('#never'),
      page.evaluate('new Promise(() => {})'),
      page.waitFor({ text: 'never' }),
      page.waitForEvent('popup'),
    ].map(failureOf);
    await page.title();
    calls.push(failureOf(page.evaluate(`fetch('${site.serve(held.route)}')`)));
    await held.asked;
    return calls;
  }

  async function crash({ context }) {
    const { session } = await vibe().send('goog:cdp.getSession', { context });
    // A process that has died does not answer.
    vibe()
      .send('goog:cdp.sendCommand', { method: 'Page.crash', params: {}, session })
      .catch(() => {});
  }

  test('closing it fails the calls that wait on it', async () => {
    const page = await open('x');
    const calls = await pendingOn(page);
    await page.close();
    for (const call of calls) expect(await call).toBeInstanceOf(PageClosedError);
  });

  test('closing it fails a navigation', async () => {
    const page = await open('x');
    const held = gate();
    const going = failureOf(page.go(site.serve(held.route)));
    await held.asked;
    await page.close();
    expect(await going).toBeInstanceOf(PageClosedError);
  });

  test('it can be closed in the middle of its redirects', async () => {
    const page = await open('x');
    const url = site.serve('<script>if (name) setTimeout(() => location.reload(), 10)</script>');
    await page.go(url);
    await page.evaluate('name = "restless"; location.reload()');
    await eventually(() => site.requestsFor(url).length > 3);
    await page.close();
    expect(await vibe().pages()).toEqual([vibe()]);
  });

  test('a crash fails its calls, is announced, and spares the other pages', async () => {
    const page = await open('x');
    const calls = await pendingOn(page);
    expect(await page.waitForEvent('crash', { trigger: () => crash(page) })).toBe(page);
    for (const call of [...calls, failureOf(page.title())]) expect(await call).toBeInstanceOf(PageCrashedError);
    await page.close();
    expect(await (await open('<title>Well</title>')).title()).toBe('Well');
  });

  test('the browser outlives its last page', async () => {
    for (const page of await vibe().pages()) await page.close();
    expect(await vibe().pages()).toEqual([]);
    expect(await (await vibe().newPage()).evaluate('1 + 1')).toBe(2);
  });
});
