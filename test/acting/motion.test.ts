import { expect, test } from 'bun:test';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, shadow, useStage } from '../support/stage.ts';

const { open } = useStage();
const BUTTON =
  '<button id=t style="width:300px;height:60px" onclick="seen.push(this.getBoundingClientRect().x)">Go</button>';
const STAGE = '<style>body{margin:0}@keyframes slide{to{margin-left:200px}}</style>';

/** Each `start` takes the button from 0 to 200 px, so slowly that a click on the way would still hit it. */
const JOURNEYS = {
  'a CSS transition': [
    BUTTON,
    `t.style.transition = 'transform .6s linear'; t.offsetLeft; t.style.transform = 'translateX(200px)'`,
  ],
  'an animation of its parent': [`<div>${BUTTON}</div>`, `$('div').style.animation = 'slide .6s linear forwards'`],
  'an animation that starts late': [BUTTON, `t.style.animation = 'slide .3s .3s forwards'`],
  'a neighbour that grows': [
    `<div style="display:flex"><p></p>${BUTTON}</div>`,
    `$('p').animate({ width: ['0', '200px'] }, { duration: 600, fill: 'forwards' })`,
  ],
  'an animated custom property': [
    `<style>@property --x{syntax:'<length>';inherits:true;initial-value:0px}@keyframes x{to{--x:200px}}#t{margin-left:var(--x)}</style>${BUTTON}`,
    `document.body.style.animation = 'x .6s linear forwards'`,
  ],
  'a script at each frame': [
    BUTTON,
    `let x = 0; (function step() { t.style.marginLeft = (x += 8) + 'px'; if (x < 200) requestAnimationFrame(step); })()`,
  ],
  'a script on a timer': [
    BUTTON,
    `let x = 0; (function step() { t.style.marginLeft = (x += 20) + 'px'; if (x < 200) setTimeout(step, 40); })()`,
  ],
  'an animation inside the component that it is slotted into': [
    `<div>${shadow('<p><slot></slot></p>')}${BUTTON}</div>`,
    `$('div').shadowRoot.firstChild.animate({ marginLeft: ['0', '200px'] }, { duration: 600, fill: 'forwards' })`,
  ],
};

test.each(Object.entries(JOURNEYS))('a click waits until the element rests after %s', async (_, [html, start]) => {
  const page = await open(STAGE + html);
  await page.find('#t');
  await page.evaluate(`${start}; return null`);
  await page.find('#t').click();
  expect(await page.evaluate('seen')).toEqual([200]);
});

const forever = (frames) => `<style>@keyframes a{${frames}}#t{margin:99px;animation:a .5s infinite alternate}</style>`;
const IN_PLACE = {
  pulses: forever('to{transform:scale(1.3)}'),
  spins: forever('to{transform:rotate(360deg)}'),
  bobs: forever('to{transform:translateY(8px)}'),
  glows: forever('to{box-shadow:0 0 20px red;opacity:.4}'),
  'pulses by script': `<script>(function step(now) { if (window.t) t.style.transform = 'scale(' + (1.2 + Math.sin(now / 99) / 5) + ')'; requestAnimationFrame(step); })(0)</script>`,
  'bobs by script': `<script>(function step(now) { if (window.t) t.style.marginTop = 9 + 4 * Math.sin(now / 60) + 'px'; requestAnimationFrame(step); })(0)</script>`,
  'stands beside a spinner':
    '<style>@keyframes a{to{rotate:1turn}}</style><p style="width:9px;animation:a 1s infinite">x</p>',
  'has a ticking label': `<script>setInterval(() => { t.textContent = Date.now(); }, 5)</script>`,
};

test.each(Object.entries(IN_PLACE))('an element that %s for ever counts as stable', async (_, html) => {
  const page = await open(html + BUTTON);
  await page.find('#t').click({ timeout: 15_000 });
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('an element that never stops travelling is not clicked, and the error says so', async () => {
  const page = await open(forever('to{transform:translateX(600px)}') + BUTTON);
  expect((await failureOf(page.find('#t').click(BRIEFLY))).message).toMatch(/still moving.*Stable/);
  expect(await page.evaluate('clicks')).toEqual([]);
});

const DRAW = `<div id=box></div><script>const draw = () => { box.innerHTML = '<button id=t>Go</button>'; }; draw();</script>`;
const REDRAWS = {
  'as the pointer arrives': `box.addEventListener('pointerover', draw, { once: true })`,
  'at every move of the pointer': `box.addEventListener('pointermove', draw)`,
  'at every frame': '(function step() { draw(); requestAnimationFrame(step); })()',
  'on a fast timer': 'setInterval(draw, 10)',
};

test.each(Object.entries(REDRAWS))('an element that is drawn again %s gets one click', async (_, script) => {
  const page = await open(`${DRAW}<script>${script}</script>`);
  await page.find('#t').click({ timeout: 15_000 });
  expect((await page.evaluate('clicks')).filter((id) => id === 't')).toEqual(['t']);
});

test('an element outlives the node that it was found as', async () => {
  const page = await open(DRAW);
  const button = await page.find('#t');
  await page.evaluate('draw()');
  await button.click();
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('an element that a late banner pushes away as the pointer arrives is followed', async () => {
  const page = await open(`<button id=t>Go</button><script>t.addEventListener('pointerover', () =>
    t.insertAdjacentHTML('beforebegin', '<button id=ad style="display:block;height:99px">Buy</button>'), { once: true })</script>`);
  await page.find('#t').click();
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test.each([
  ['exists', '', `document.body.innerHTML = '<button id=t>Go</button>'`],
  ['is shown', '<button id=t hidden>Go</button>', 't.hidden = false'],
  [
    'is shown by a style sheet',
    '<style>#t{display:none}</style><button id=t>Go</button>',
    'document.styleSheets[0].deleteRule(0)',
  ],
  ['is enabled', '<button id=t disabled>Go</button>', 't.disabled = false'],
  [
    'exists in a shadow root that is attached later',
    '<div></div>',
    `$('div').attachShadow({ mode: 'open' }).innerHTML = '<button id=t>Go</button>'`,
  ],
])('a click waits until the element %s', async (_, html, change) => {
  const page = await open(`<body>${html}`);
  const click = page.find('#t').click();
  await page.evaluate(`setTimeout(() => { ${change} }, 150)`);
  await click;
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('a click that is lost to a redraw is no success, though the page draws once more before it is judged', async () => {
  const page = await open(`${DRAW}<script>box.onmousedown = draw; box.onmouseup = draw</script>`);
  expect((await failureOf(page.find('#t').click())).message).toContain('got no click');
  expect(await page.evaluate('clicks')).not.toContain('t');
});
