import { describe, expect, test } from 'bun:test';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, COVER, shadow, useStage } from '../support/stage.ts';

const { open, frame } = useStage();
const B = '<button id=t>Go</button>';
const gap = (px) => `<div style="height:${px}px"></div>`;
const inFrame = (page, chain, script) => page.find(`${chain} >> body`).evaluate(script);
const clicksIn = (page, chain = 'iframe') => inFrame(page, chain, () => clicks);

describe.each([
  ['the same site', false],
  ['another site', true],
])('in a frame of %s', (_, elsewhere) => {
  const framed = (html, attributes = '') => frame(html, { elsewhere, attributes });
  const PAGES = {
    'is in view': () => framed(B),
    'is scrolled away, as is the element in it': () => gap(3000) + framed(gap(2000) + B + gap(500)) + gap(3000),
    'is taller than the window': () => framed(gap(2500) + B, 'height=3000'),
    'has a border and padding': () => framed(B, 'style="border:40px solid;padding:50px"'),
    'is scaled and rotated': () => framed(B, 'style="margin:200px;transform:scale(.6) rotate(30deg)"'),
    'is zoomed': () => `<div style="zoom:1.5">${framed(gap(80) + B, 'style="margin:60px"')}</div>`,
    'is under a sticky bar': () =>
      `<div style="position:sticky;top:0;height:450px"></div>${gap(2000)}${framed(B)}${gap(2000)}`,
    'is partly covered': () =>
      `${framed('<button id=t style="width:280px">Go</button>')}<div style="${COVER};width:200px"></div>`,
    'is in a scroll box': () => `<div style="height:100px;overflow:auto">${gap(500)}${framed(gap(100) + B)}</div>`,
    'is in a shadow root': () => `<div>${shadow(framed(B))}</div>`,
    'is sandboxed': () => framed(B, 'sandbox=allow-scripts'),
    'loads lazily, far down': () => gap(20_000) + framed(B, 'loading=lazy'),
    'slides in': () =>
      `<style>@keyframes a{to{margin-left:400px}}</style>${framed(B, 'style="animation:a .8s forwards"')}`,
  };
  test.each(Object.entries(PAGES))('a click lands when the frame %s', async (_, html) => {
    const page = await open(html());
    await page.find('iframe >> #t').click({ timeout: 10_000 });
    expect([await clicksIn(page), await page.evaluate('clicks')]).toEqual([['t'], []]);
  });

  test('nested frames are entered, each scrolled', async () => {
    const page = await open(gap(2000) + framed(gap(900) + frame(gap(900) + B)));
    await page.find('iframe').find('iframe').find('text=Go').click();
    expect(await clicksIn(page, 'iframe >> iframe')).toEqual(['t']);
  });

  test.each([
    ['click', []],
    ['fill', ['x']],
    ['tap', []],
    ['hover', []],
  ])('%s names what covers the frame', async (action, args) => {
    const page = await open(`${framed('<input id=t>')}<div id=veil style="${COVER}"></div>`);
    await page.find('iframe >> #t');
    expect((await failureOf(page.find('iframe >> #t')[action](...args, BRIEFLY))).message).toContain(
      'covered by <div id="veil">',
    );
    expect([await inFrame(page, 'iframe', () => [clicks, t.value]), await page.evaluate('clicks')]).toEqual([
      [[], ''],
      [],
    ]);
  });

  test('a cover that appears as the pointer enters the frame gets no click', async () => {
    const page = await open(
      `${framed(B, `onmouseenter="veil.hidden = false"`)}<div id=veil hidden style="${COVER}"></div>`,
    );
    await page.find('iframe >> #t');
    // The page around a frame of another process hears late of the pointer, so the click may come first.
    const error = await page
      .find('iframe >> #t')
      .click(BRIEFLY)
      .catch(({ message }) => message);
    expect([await clicksIn(page), await page.evaluate('clicks')]).toEqual([error ? [] : ['t'], []]);
    if (error || !elsewhere) expect(error).toContain('id="veil"');
  });

  test.each([
    ['hidden', 'hidden', 'not visible'],
    ['inert', 'inert', 'inert'],
  ])('a frame that is %s takes no click and no key', async (_, attribute, reason) => {
    const page = await open(framed('<input id=t>', attribute));
    const field = await page.find('iframe >> #t');
    expect((await failureOf(field.click(BRIEFLY))).message).toContain(reason);
    await failureOf(field.press('a', BRIEFLY));
    expect(await field.value()).toBe('');
  });

  test('every kind of action works, in turn with the page around it', async () => {
    const page = await open(
      `<input id=outer>${gap(2000)}${framed('<input id=a><input id=c type=checkbox><select><option>A<option>B</select><button id=t>Go</button>')}`,
    );
    const inner = page.find('iframe');
    await page.find('#outer').type('out');
    await inner.find('#a').fill('in');
    await page.find('#outer').type('er');
    await inner.find('#a').type('nerx');
    await inner.find('#a').press('Backspace');
    await inner.find('#c').check();
    await inner.find('select').selectOption('B');
    await inner.find('#t').tap();
    await inner.find('#t').dblclick();
    expect(await inFrame(page, 'iframe', () => [a.value, c.checked, $('select').value, clicks])).toEqual([
      'inner',
      true,
      'B',
      ['c', 't', 't', 't'],
    ]);
    expect(await page.evaluate('outer.value')).toBe('outer');
  });

  test('a box is given in the coordinates of the page', async () => {
    const page = await open(
      framed(
        '<div id=t style="position:absolute;left:10px;top:20px;width:30px;height:40px"></div>',
        'style="position:absolute;left:100px;top:200px;border:5px solid"',
      ),
    );
    expect(await page.find('iframe >> #t').boundingBox()).toEqual({ x: 115, y: 225, width: 30, height: 40 });
  });

  test('a button that removes its own frame counts as clicked', async () => {
    const page = await open(
      `${framed(`<button onclick="parent.postMessage('done', '*')">Go</button>`)}<script>onmessage = () => $('iframe').remove()</script>`,
    );
    await page.find('iframe >> button').click();
    await page.find('iframe').waitFor({ state: 'detached' });
    expect(await page.findAll('iframe')).toEqual([]);
  });

  test('a selector finds its frame among several, and findAll looks in them all', async () => {
    const page = await open(framed('<p>One</p>') + framed(`<p>Two</p>${B}`));
    await page.find('iframe >> #t').click();
    expect(await clicksIn(page, 'iframe >> nth=1')).toEqual(['t']);
    expect((await page.findAll('iframe >> p')).map(({ info }) => info.text)).toEqual(['One', 'Two']);
  });
});

test('a frame that may run no scripts is operated all the same', async () => {
  const page = await open(frame('<input id=a><label><input type=checkbox>Yes</label>', { attributes: 'sandbox' }));
  expect(await page.find('iframe >> #a').type('hi')).toBe('hi');
  await page.find('iframe >> label=Yes').check();
  expect(await page.find('iframe >> label=Yes').isChecked()).toBe(true);
});

test('an editor in a frame in design mode is filled', async () => {
  const page = await open(`<iframe srcdoc="<p>old</p>" onload="contentDocument.designMode = 'on'"></iframe>`);
  await page.find('iframe >> body').fill('new');
  await page.find('iframe >> body').type('er');
  expect(await page.evaluate('frames[0].document.body.innerText.trim()')).toBe('newer');
});

test('a selector that matches only inside a frame gets the chain that would work', async () => {
  const page = await open(frame(B));
  const [, chain] = /use (@e\d+ >> #t)/.exec((await failureOf(page.find('#t', BRIEFLY))).message);
  await page.find(chain).click();
  expect(await clicksIn(page)).toEqual(['t']);
});
