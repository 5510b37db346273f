import { expect, test } from 'bun:test';
import { ActionError, DialogOpenError, NavigationError } from 'vibium';
import { gate } from '../support/answers.ts';
import { failureOf, useBrowser } from '../support/browser.ts';
import { eventually } from '../support/clicker.ts';

const { site, open } = useBrowser();
const asking = (code) => `<button onclick="document.title = JSON.stringify(${code})">ask</button>`;
const GUARDED = `<title>Draft</title><button>edit</button><script>onbeforeunload = (event) => event.preventDefault()</script>`;

test('with no handler, dialogs in a row are dismissed and the action goes on', async () => {
  const page = await open(asking(`[alert('a'), confirm('b'), prompt('c', 'd')]`));
  await page.find('button').click();
  expect(await page.title()).toBe('[null,false,null]');
  expect(await page.evaluate(`confirm('e')`)).toBe(false);
});

test('a handler sees each dialog and decides', async () => {
  const page = await open(
    asking(`[confirm('a'), confirm('no'), prompt('b', 'default'), prompt('c', 'x'), prompt('d', 'x')]`),
  );
  const seen = [];
  page.on('dialog', (dialog) => {
    seen.push(`${dialog.type()} ${dialog.message()} ${dialog.defaultValue()}`.trim());
    return dialog.message() === 'no' ? dialog.dismiss() : dialog.accept({ c: '日本 🎉', d: '' }[dialog.message()]);
  });
  await page.find('button').click();
  expect(JSON.parse(await page.title())).toEqual([true, false, 'default', '日本 🎉', '']);
  expect(seen).toEqual(['confirm a', 'confirm no', 'prompt b default', 'prompt c x', 'prompt d x']);
});

test('a once handler answers one dialog', async () => {
  const page = await open(asking(`[confirm('a'), confirm('b')]`));
  page.once('dialog', (dialog) => dialog.accept());
  await page.find('button').click();
  expect(await page.title()).toBe('[true,false]');
});

test.each([
  ['throws', () => Promise.reject('this test’s handler throws on purpose')],
  ['does not answer', () => {}],
])('a handler that %s leaves the dialog dismissed', async (_, handler) => {
  const page = await open(asking(`confirm('a')`));
  page.on('dialog', handler);
  await page.find('button').click();
  expect(await page.title()).toBe('false');
});

test('a handler that asks the blocked page is told why it cannot, and can still answer', async () => {
  const page = await open(asking(`confirm('Sure?')`));
  let error;
  page.on('dialog', async (dialog) => {
    error = await failureOf(page.find('button', { timeout: 500 }));
    await dialog.accept();
  });
  await page.find('button').click();
  expect(error.message).toContain('confirm dialog "Sure?"');
  expect(await page.title()).toBe('true');
});

test('a handler that never returns costs one timeout, and the page is free again', async () => {
  const page = await open(asking(`confirm('Sure?')`));
  page.on('dialog', () => new Promise(() => {}));
  await page
    .find('button')
    .click({ timeout: 2000 })
    .catch(() => {});
  expect((await page.go(site.serve('<title>Free</title>'), { timeout: 10_000 })).title).toBe('Free');
});

test('dialogs while a page and its frames load', async () => {
  const frame = site.serveElsewhere(`<script>document.write('<p>' + confirm('frame'))</script>`);
  const markup = `<script>document.title = confirm('head')</script><body onload="alert('load')"><iframe src="${frame}"></iframe>`;
  const page = await open(markup);
  expect([await page.title(), await page.find('iframe >> p').text()]).toEqual(['false', 'false']);
  page.on('dialog', (dialog) => dialog.accept());
  expect((await page.reload()).title).toBe('true');
  expect(await page.find('iframe >> p').text()).toBe('true');
});

test.each(['serve', 'serveElsewhere'])('a dialog in a frame reaches the page’s handler (%s)', async (serve) => {
  const page = await open(
    `<iframe src="${site[serve](`<button onclick="this.textContent = prompt('?')">ask</button>`)}"></iframe>`,
  );
  page.on('dialog', (dialog) => dialog.accept('yes'));
  await page.find('iframe >> button').click();
  expect(await page.find('iframe >> button').text()).toBe('yes');
});

test.each([
  ['as it loads', () => `window.open('${site.serve(`<script>opener.document.title = confirm('a')</script>`)}')`],
  ['before it has a page', () => `document.title = window.open().confirm('a')`],
])('a popup that asks %s blocks nobody', async (_, code) => {
  const page = await open(`<button onclick="${code()}">open</button>`);
  await page.find('button').click({ timeout: 10_000 });
  await page.waitFor({ fn: 'document.title', timeout: 10_000 });
  expect(await page.title()).toBe('false');
});

test('with no handler, a page that asks to be kept is left, reloaded and closed', async () => {
  const page = await open(GUARDED);
  await page.find('button').click();
  expect((await page.reload()).title).toBe('Draft');
  await page.find('button').click();
  expect((await page.go(site.serve(`${GUARDED}<script>document.title = 'Next'</script>`))).title).toBe('Next');
  await page.find('button').click();
  await page.close();
});

test('a handler can refuse to leave', async () => {
  const page = await open(`${GUARDED}<a href="${site.serve('away')}">away</a>`);
  const types = [];
  page.on('dialog', (dialog) => types.push(dialog.type()) && dialog.dismiss());
  await page.find('a').click({ timeout: 0 });
  for (const leave of [
    () => page.go(site.serve('away'), { timeout: 8000 }),
    () => page.reload({ timeout: 8000 }),
    () => page.back({ timeout: 8000 }),
  ]) {
    const error = await failureOf(leave());
    expect(error.message).toContain('beforeunload');
    expect(error).toBeInstanceOf(NavigationError);
  }
  expect(await page.title()).toBe('Draft');
  expect(types).toEqual(Array(4).fill('beforeunload'));
});

test('an accepted confirm that submits a form is followed', async () => {
  const url = site.serve('<h1>Deleted</h1>');
  const page = await open(
    `<h1>Item</h1><form method=post action="${url}" onsubmit="return confirm('?')"><button>x</button></form>`,
  );
  page.on('dialog', (dialog) => dialog.accept());
  await page.find('button').click();
  expect(await page.find('h1').text()).toBe('Deleted');
  expect(site.requestsFor(url)).toHaveLength(1);
});

test('an awaited dialog stays open until it is answered, once', async () => {
  const page = await open(asking(`prompt('Name?')`));
  const dialog = await page.waitForEvent('dialog', { trigger: () => page.find('button').click() });
  expect(await failureOf(page.title())).toBeInstanceOf(DialogOpenError);
  await dialog.accept('Ada');
  expect(await page.title()).toBe('"Ada"');
  expect(await failureOf(dialog.dismiss())).toBeInstanceOf(ActionError);
});

test('a dialog can be awaited while a page loads', async () => {
  const page = await open('start');
  const waiting = page.waitForEvent('dialog');
  const going = page.go(site.serve(`<script>document.title = confirm('a')</script>`));
  await (await waiting).accept();
  expect((await going).title).toBe('true');
});

test('a page can be closed with its dialog open', async () => {
  const page = await open(asking(`alert('a')`));
  const dialog = await page.waitForEvent('dialog', { trigger: () => page.find('button').click() });
  await page.close();
  expect((await failureOf(dialog.accept())).code).toBe('no such frame');
});

test('a page that keeps asking can be left', async () => {
  const page = await open(`<script>setInterval(() => alert('again'), 20)</script>`);
  expect((await page.go(site.serve('<title>Quiet</title>'))).title).toBe('Quiet');
});

test('printing blocks nothing', async () => {
  const page = await open(asking('[print()]'));
  await page.find('button').click();
  expect(await page.title()).toBe('[null]');
});

test('a frame that asks while another’s dialog is open blocks neither', async () => {
  const second = gate();
  site.serve(second.route, '/second');
  const asks = (when) => `<script>${when}.then(() => parent.postMessage(confirm('Sure?'), '*'))</script>`;
  const frames = [
    site.serveElsewhere(asks('new Promise((resolve) => (onmessage = resolve))')),
    site.serve(asks(`fetch('/second')`)).replace('localhost', 'shop.test'),
  ];
  const page = await open(`<script>answers = []; onmessage = ({ data }) => answers.push(data)</script>
    ${frames.map((url) => `<iframe src="${url}"></iframe>`).join('')}`);
  await page.waitForEvent('dialog', {
    trigger: () => page.evaluate(`frames[0].postMessage('', '*')`).catch(() => {}),
  });
  second.open();
  await eventually(async () => (await page.evaluate('answers.length').catch(() => 0)) === 2);
  expect(await page.evaluate('answers')).toEqual([false, false]);
});
