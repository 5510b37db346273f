import { expect, test } from 'bun:test';
import { InvalidArgumentError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, COVER, useStage } from '../support/stage.ts';

const { open, frame } = useStage();
const listen = (types, detail = 'type') => `<script>for (const type of '${types}'.split(' '))
  addEventListener(type, (e) => seen.push(${detail}))</script>`;
const gap = (px) => `<div style="height:${px}px"></div>`;

test('a click and a double click are the events of a real mouse', async () => {
  const page = await open(
    `<button>Go</button>${listen('mouseover mousedown focusin mouseup click dblclick', 'e.isTrusted && type + e.detail')}`,
  );
  await page.find('button').dblclick();
  expect((await page.evaluate('seen')).filter((type) => type !== 'mouseover0')).toEqual([
    'mousedown1',
    'focusin0',
    'mouseup1',
    'click1',
    'mousedown2',
    'mouseup2',
    'click2',
    'dblclick2',
  ]);
});

test('a click takes a button and modifiers, and lets go of them', async () => {
  const page = await open(
    `<p oncontextmenu="return false">Go</p>${listen('click auxclick', '[e.button, e.shiftKey, e.altKey].join()')}`,
  );
  await page.find('p').click({ modifiers: ['Shift', 'Alt'] });
  await page.find('p').click({ button: 'right' });
  await page.find('p').click({ button: 'middle' });
  await page.find('p').click();
  expect(await page.evaluate('seen')).toEqual(['0,true,true', '2,false,false', '1,false,false', '0,false,false']);
});

test('a double click whose first half removes the element does not click what takes its place', async () => {
  const page = await open(['a', 'b'].map((id) => `<p id=${id} onclick="this.remove()">Delete ${id}</p>`).join(''));
  expect((await failureOf(page.find('#a').dblclick())).message).toContain('first click');
  expect(await page.evaluate('clicks')).toEqual(['a']);
});

test('a double click reaches a row that its first half draws again', async () => {
  const page = await open(
    `<div onclick="this.innerHTML = '<p class=chosen>Row</p>'" ondblclick="seen.push('open')" onmousedown="seen.push(event.detail)"><p>Row</p></div>`,
  );
  await page
    .find('p')
    .dblclick()
    .catch(() => {});
  expect((await page.evaluate('seen')).slice(0, 2)).toEqual([1, 2]);
});

test('hover opens a menu, works twice, and works on what is disabled', async () => {
  const page = await open(
    '<style>a{display:none}nav:hover a{display:block}</style><nav>Menu<a id=t href="#x">Item</a></nav><button disabled onpointerenter="seen.push(1)">No</button>',
  );
  await page.find('nav').hover();
  await page.find('nav').hover();
  await page.find('#t').click();
  await page.find('button').hover();
  expect(await page.evaluate('[clicks, seen]')).toEqual([['t'], [1]]);
});

test.each([
  ['', ''],
  [' on a page with frames', '<iframe></iframe>'],
])('hover succeeds when it brings up a layer over the element%s', async (_, extra) => {
  const page = await open(`<style>b{display:none;position:absolute;inset:0}div:hover b{display:block}</style>
    <div style="position:relative"><p id=t onpointerover="seen.push(1)">Photo</p><b>Zoom</b></div>${extra}`);
  await page.find('#t').hover({ timeout: 3000 });
  expect(await page.find('b').isVisible()).toBe(true);
});

test('a tap is a touch, and its click has happened when it returns', async () => {
  const page = await open(
    `${gap(2000)}<button id=t>Go</button>${listen('pointerdown touchstart touchend click', 'type + (e.pointerType ?? "")')}`,
  );
  for (let count = 0; count < 3; count++) {
    await page.find('#t').tap();
    expect(await page.evaluate('seen.splice(0)')).toEqual(['pointerdowntouch', 'touchstart', 'touchend', 'clicktouch']);
  }
  const { x, y } = await page.find('#t').boundingBox();
  await page.touchscreen.tap(x + 5, y + 5);
  expect(await page.evaluate('clicks')).toEqual(['t', 't', 't', 't']);
});

test('the click of a tap does not go to an overlay that the touch brings up', async () => {
  const page = await open(
    `<button id=t ontouchstart="veil.hidden = false">Go</button><div id=veil hidden style="${COVER}"></div>`,
  );
  expect((await failureOf(page.find('#t').tap())).message).toContain('id="veil"');
  expect(await page.evaluate('clicks')).toEqual([]);
});

test('a tap that the page handles by touch events alone succeeds', async () => {
  const page = await open('<button ontouchend="seen.push(1); event.preventDefault()">Go</button>');
  await page.find('button').tap();
  expect(await page.evaluate('[seen, clicks]')).toEqual([[1], []]);
});

test('the mouse moves in steps with its button held, and refuses a point outside the window', async () => {
  const page = await open(listen('mousedown mousemove mouseup dblclick', '[type, e.clientX, e.buttons].join()'));
  await page.mouse.move(10, 10);
  await page.evaluate('seen.length = 0');
  await page.mouse.down();
  await page.mouse.move(40, 10, { steps: 3 });
  await page.mouse.up();
  expect(await page.evaluate('seen')).toEqual([
    'mousedown,10,1',
    'mousemove,20,1',
    'mousemove,30,1',
    'mousemove,40,1',
    'mouseup,40,0',
  ]);
  await page.mouse.dblclick(5, 5);
  expect(await page.evaluate('seen.at(-1)')).toBe('dblclick,5,0');
  expect(await failureOf(page.mouse.click(5000, 5))).toBeInstanceOf(InvalidArgumentError);
  expect(await failureOf(page.touchscreen.tap(5000, 5))).toBeInstanceOf(InvalidArgumentError);
});

test('the wheel scrolls what is under the mouse, and has done so when it returns', async () => {
  const page = await open(
    `<div id=box style="height:200px;overflow:auto"><div style="height:9000px;width:9000px"></div></div>${gap(3000)}`,
  );
  await page.find('#box').hover();
  for (let turns = 1; turns <= 3; turns++) {
    await page.mouse.wheel(50, 300);
    expect(await page.evaluate('[box.scrollLeft, box.scrollTop, scrollY]')).toEqual([50 * turns, 300 * turns, 0]);
  }
});

test('scrollIntoView lets the page load what comes next', async () => {
  const page = await open(`${gap(4000)}<p id=t>End</p><script>onscroll = () => seen.push('scrolled')</script>`);
  await page.find('#t').scrollIntoView();
  expect(await page.evaluate('[seen[0], t.getBoundingClientRect().bottom <= innerHeight]')).toEqual(['scrolled', true]);
});

const SOURCE = `<div id=from draggable=true ondragstart="event.dataTransfer.setData('text', 'card')" style="width:99px">Card</div>`;
const zone = (attributes = 'ondragover="return false"') =>
  `<div id=to style="height:80px" ${attributes} ondrop="seen.push(event.dataTransfer.getData('text')); return false">Zone</div>`;
const POINTER_DRAG = `<div id=from style="width:99px;user-select:none">Card</div><script>
  from.onpointerdown = () => {
    let moves = 0;
    onpointermove = (e) => { if (++moves > 2) from.style = 'position:fixed;pointer-events:none;left:' + e.x + 'px;top:' + e.y + 'px'; };
    onpointerup = (e) => { if (moves > 2 && e.target.id == 'to') seen.push('card'); onpointermove = onpointerup = null; };
  }</script>`;
const scrollBox = (html) => `<div style="height:100px;overflow:auto">${gap(300)}${html}</div>`;

for (const [kind, source] of [
  ['HTML', SOURCE],
  ['pointer', POINTER_DRAG],
]) {
  test.each([
    ['near', gap(50) + zone()],
    ['below the fold', gap(3000) + zone()],
    ['in a scroll box', scrollBox(zone())],
    [
      'in a box that scrolls as the drag comes in',
      `${scrollBox(zone())}<script>to.parentNode.addEventListener('${kind === 'HTML' ? 'dragenter' : 'pointerenter'}',
        () => { to.parentNode.scrollTop = 0; }, { once: true })</script>`,
    ],
    [
      'covered at its centre',
      `<div style="position:relative">${zone()}<p style="position:absolute;inset:0 30%;margin:0"></p></div>`,
    ],
    [
      'shown only during the drag',
      `<div id=later hidden>${gap(50)}${zone()}</div><script>from.addEventListener('pointerdown', () => { later.hidden = false; })</script>`,
    ],
  ])(`${kind} drag and drop reaches a target that is %s`, async (_, target) => {
    const page = await open(source + target);
    await page.find('#from').dragTo('#to', { timeout: 10_000 });
    expect(await page.evaluate('seen')).toEqual(['card']);
  });

  test(`${kind} drag and drop fails, and drops nothing, when a cover comes over the target`, async () => {
    const cover = `<p id=veil hidden style="${COVER};top:60px" ondragover="return false" ondrop="seen.push('veil')"></p>`;
    const page = await open(
      `${source}${gap(99)}${zone()}${cover}<script>from.addEventListener('pointerdown', () => { veil.hidden = false; })</script>`,
    );
    expect((await failureOf(page.find('#from').dragTo('#to', { timeout: 2000 }))).message).toContain('id="veil"');
    expect(await page.evaluate('seen')).toEqual([]);
  });
}

test('a card that stays under the pointer while it is dragged does not count as a cover', async () => {
  const page = await open(`<div id=from style="position:absolute;width:400px;height:200px;user-select:none">Card</div>
    <div id=to style="position:absolute;left:600px;top:400px;width:50px;height:50px;z-index:-1"></div><script>
    from.onpointerdown = (down) => { from.setPointerCapture(down.pointerId);
      from.onpointermove = (e) => { from.style.translate = (e.x - down.x) + 'px ' + (e.y - down.y) + 'px'; };
      from.onpointerup = (e) => seen.push(e.x, e.y); }</script>`);
  await page.find('#from').dragTo(await page.find('#to'));
  expect(await page.evaluate('seen')).toEqual([625, 425]);
});

test('a drag goes into a frame', async () => {
  const page = await open(SOURCE + frame(zone()));
  await page.find('#from').dragTo('iframe >> #to');
  expect(await page.find('iframe >> #to').evaluate(() => seen)).toEqual(['card']);
});

test('a drop that the target refuses is a failure, and the mouse is free afterwards', async () => {
  const page = await open(SOURCE + gap(50) + zone(''));
  expect((await failureOf(page.find('#from').dragTo('#to'))).message).toContain('refused the drop');
  await page.find('#to').click();
  expect(await page.evaluate('[seen, clicks]')).toEqual([[], ['to']]);
});

test('a drag to a target that does not exist presses nothing', async () => {
  const page = await open(SOURCE + listen('pointerdown'));
  expect((await failureOf(page.find('#from').dragTo('#nowhere', BRIEFLY))).selector).toBe('#nowhere');
  expect(await page.evaluate('seen')).toEqual([]);
});
