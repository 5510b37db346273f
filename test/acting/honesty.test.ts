import { expect, test } from 'bun:test';
import { ActionError, ElementNotFoundError, TimeoutError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, COVER, shadow, useStage } from '../support/stage.ts';

const { open, site } = useStage();
const B = '<button id=t>Go</button>';
const consent = (style = '') => `<div id=consent style="${COVER};${style}"><p>We use cookies</p></div>`;

test('an overlay that leaves is waited for', async () => {
  const page = await open(B + consent());
  const click = page.find('#t').click();
  await page.evaluate('setTimeout(() => consent.remove(), 200)');
  await click;
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

const showOn = (type) =>
  `${B}${consent('display:none')}<script>t.addEventListener('${type}', () => { consent.style.display = ''; })</script>`;
const COVERS = {
  stays: B + consent(),
  'is transparent': B + consent('opacity:0'),
  'is in a shadow root': `${B}<div>${shadow(consent())}</div>`,
  'appears at pointerover': showOn('pointerover'),
  'appears at mouseenter': showOn('mouseenter'),
  'appears at mousemove': showOn('mousemove'),
  'is a modal dialog': `${B}<dialog id=consent>We use cookies</dialog><script>consent.showModal()</script>`,
};

for (const action of ['click', 'dblclick']) {
  test.each(Object.entries(COVERS))(`${action}: an overlay that %s is named, and gets nothing`, async (_, html) => {
    const page = await open(
      `${html}<script>for (const type of ['pointerdown', 'mousedown', 'mouseup']) document.addEventListener(type, () => seen.push(type), true)</script>`,
    );
    const error = await failureOf(page.find('#t')[action](BRIEFLY));
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error).not.toBeInstanceOf(ElementNotFoundError);
    expect(error.message).toMatch(/"#t".*covered by <\w+ id="consent"> "We use cookies".*ReceivesEvents/);
    expect(await page.evaluate('[clicks, seen]')).toEqual([[], []]);
  });
}

test.each([
  ['hover', []],
  ['tap', []],
  ['fill', ['x']],
  ['type', ['x']],
])('%s is refused under an overlay', async (action, args) => {
  const page = await open(`<input id=t>${consent()}`);
  expect((await failureOf(page.find('#t')[action](...args, BRIEFLY))).message).toContain('id="consent"');
  expect(await page.evaluate('[clicks, t.value]')).toEqual([[], '']);
});

test('the page takes input again after a click was refused', async () => {
  const page = await open(showOn('pointerover'));
  await failureOf(page.find('#t').click(BRIEFLY));
  await page.mouse.click(600, 600);
  expect(await page.evaluate('clicks')).toEqual(['consent']);
});

test('an overlay that appears at the press is named, and the press is not repeated', async () => {
  const page = await open(`${showOn('mousedown')}<script>t.onpointerdown = () => seen.push('down')</script>`);
  const error = await failureOf(page.find('#t').click());
  expect(error).toBeInstanceOf(ActionError);
  expect(error.message).toContain('id="consent"');
  expect(await page.evaluate('[clicks.includes("consent"), seen]')).toEqual([false, ['down']]);
});

test('a frame that appears as the pointer arrives gets no click', async () => {
  const page = await open(`${B}<script>t.onpointerover = () => {
    const ad = Object.assign(document.createElement('iframe'), { id: 'ad', style: '${COVER};width:100%;height:100%' });
    document.body.append(ad);
    ad.contentWindow.onclick = () => seen.push('ad');
  }</script>`);
  expect((await failureOf(page.find('#t').click(BRIEFLY))).message).toContain('id="ad"');
  expect(await page.evaluate('[clicks, seen]')).toEqual([[], []]);
});

test('a click that the page itself intercepts on its way down counts as delivered', async () => {
  const page = await open(
    `${B}<script>addEventListener('click', (event) => { seen.push(event.target.id); event.stopImmediatePropagation(); }, true)</script>`,
  );
  await page.find('#t').click();
  expect(await page.evaluate('seen')).toEqual(['t']);
});

const REFUSALS = {
  'the attribute': ['<button id=t disabled>Go</button>', 'disabled'],
  'a fieldset': [`<fieldset disabled>${B}</fieldset>`, 'disabled'],
  'a fieldset, in its second legend': [
    `<fieldset disabled><legend>A</legend><legend>${B}</legend></fieldset>`,
    'disabled',
  ],
  'the button around it': ['<button disabled><b id=t>Go</b></button>', 'disabled'],
  'the control of its label': ['<label id=t><input type=checkbox disabled>Go</label>', 'disabled'],
  'aria-disabled': ['<div id=t role=button aria-disabled=true>Go</div>', 'disabled'],
  'aria-disabled above it': [`<div role=group aria-disabled=true>${B}</div>`, 'disabled'],
  'aria-disabled on its host': [`<div aria-disabled=true>${shadow(B)}</div>`, 'disabled'],
  'a disabled button that is all of its shadow root': [
    `<span id=t>${shadow('<button disabled><slot></slot></button>')}Go</span>`,
    'disabled',
  ],
  'a disabled button that fills it': ['<span id=t><button disabled>Go</button></span>', 'disabled'],
  'being a disabled custom element': [
    `<x-b id=t disabled>Go</x-b><script>customElements.define('x-b', class extends HTMLElement { static formAssociated = true })</script>`,
    'disabled',
  ],
  'a disabled optgroup': ['<select size=4><optgroup label=A disabled><option id=t>Go</select>', 'disabled'],
  'being disabled as the pointer arrives': [
    '<button id=t onpointerover="this.disabled = true">Go</button>',
    'disabled',
  ],
  'aria-disabled as the pointer arrives': [
    `<button id=t onpointerover="this.ariaDisabled = 'true'">Go</button>`,
    'disabled',
  ],
  inert: [`<div inert>${B}</div>`, 'inert'],
  'pointer-events': ['<button id=t style="pointer-events:none">Go</button>', 'pointer-events: none'],
  'display: none': [`<div hidden>${B}</div>`, 'not visible'],
  'visibility: hidden': [`<div style="visibility:hidden">${B}</div>`, 'not visible'],
  'closed details': [`<details><summary>More</summary>${B}</details>`, 'not visible'],
  'a place that no scrolling reaches': [
    '<button id=t style="position:fixed;left:-999px">Go</button>',
    'outside the viewport',
  ],
  'a collapsed box around it': [`<div style="height:0;overflow:hidden">${B}</div>`, 'clipped'],
};

test.each(Object.entries(REFUSALS))('a click is refused because of %s', async (_, [html, reason]) => {
  const page = await open(html);
  expect((await failureOf(page.find('#t').click(BRIEFLY))).message).toContain(reason);
  expect(await page.evaluate('clicks')).toEqual([]);
});

test.each([
  ['the first legend of a disabled fieldset', `<fieldset disabled><legend>${B}</legend></fieldset>`],
  ['a link in a disabled fieldset', '<fieldset disabled><a id=t href="#x">Go</a></fieldset>'],
  ['aria-disabled="false"', '<button id=t aria-disabled=false>Go</button>'],
  [
    'a row with a disabled button at its centre',
    '<div id=t style="text-align:center"><button disabled>No</button></div>',
  ],
  ['a button that disables itself when clicked', '<button id=t onclick="this.disabled = true">Go</button>'],
  ['a button that removes itself when clicked', '<button id=t onclick="this.remove()">Go</button>'],
  ['a button that opens an overlay when clicked', showOn('click')],
  [
    'a button that cancels the press',
    '<button id=t onpointerdown="return false" onmousedown="return false">Go</button>',
  ],
  ['a button that sinks when pressed', `<style>#t:active{translate:0 3px}</style>${B}`],
  [
    'a button that adds a ripple when pressed',
    `<button id=t style="position:relative" onmousedown="this.insertAdjacentHTML('beforeend', '<i style=position:absolute;inset:0></i>')">Go</button>`,
  ],
  [
    'a button with a slow handler',
    '<button id=t onclick="for (const end = Date.now() + 400; Date.now() < end; );">Go</button>',
  ],
])('%s is clicked, once', async (_, html) => {
  const page = await open(html);
  await page.find('#t').click({ timeout: 10_000 });
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('a button that is drawn again by its own press is pressed once, and that is a failure', async () => {
  const page = await open(
    `<div onmousedown="seen.push('down'); this.innerHTML = this.innerHTML" onclick="seen.push(event.target.id)">${B}</div>`,
  );
  expect((await failureOf(page.find('#t').click())).message).toContain('replaced it between the press and the release');
  expect(await page.evaluate('seen')).toEqual(['down']);
});

test('a button that another takes the place of at the press does not pass the click on', async () => {
  const page = await open(
    `<button id=t onmousedown="this.remove()">Go</button><button id=other onmouseup="seen.push('up')">Delete</button>`,
  );
  await page.find('#t').click();
  expect(await page.evaluate('clicks')).not.toContain('other');
});

test.each([
  ['click', 'button', []],
  ['press', 'input', ['Enter']],
  ['type', 'input', ['go\n']],
  ['tap', 'button', []],
])('%s posts a form exactly once, to a slow server too', async (action, selector, args) => {
  const target = site.serve(() => Bun.sleep(300).then(() => '<h1>Thanks</h1>'));
  const page = await open(`<form method=post action="${target}"><input name=q><button>Send</button></form>`);
  await page.find(selector)[action](...args);
  expect(await page.url()).toBe(target);
  expect(site.requestsFor(target).map(({ method }) => method)).toEqual(['POST']);
});

test('clicks that are asked for together each land once', async () => {
  const page = await open(
    ['a', 'b', 'c'].map((id) => `<button id=${id} style="display:block;margin-bottom:900px">x</button>`).join(''),
  );
  await Promise.all(['#a', '#b', '#c'].map((id) => page.find(id).click()));
  expect((await page.evaluate('clicks')).sort()).toEqual(['a', 'b', 'c']);
});

test('an error names what was in the way, though the page answered only after the deadline', async () => {
  const page = await open('<button disabled>Go</button>');
  // The page is busy before the click asks, and until its deadline has passed.
  const busy = page.evaluate('for (const end = Date.now() + 300; Date.now() < end; );');
  expect((await failureOf(page.find('button').click({ timeout: 100 }))).message).toContain('Enabled');
  await busy;
});
