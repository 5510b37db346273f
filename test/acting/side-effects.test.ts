import { expect, test } from 'bun:test';
import { ActionError, browserSync } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, COVER, shadow, useStage } from '../support/stage.ts';

const { open, frame, site } = useStage();

test('waiting for a fixed element under a cover leaves the page where it was', async () => {
  const page = await open(
    `<p style="height:9000px"></p><button style="position:fixed;bottom:0">Go</button><div style="${COVER}"></div>`,
  );
  await page.evaluate('scrollTo(0, 1000)');
  await failureOf(page.find('button').click(BRIEFLY));
  expect(await page.evaluate('scrollY')).toBe(1000);
});

test('an Enter after text that was cut submits nothing', async () => {
  const target = site.serve('Thanks');
  const page = await open(`<form action="${target}"><input maxlength=3></form>`);
  expect((await failureOf(page.find('input').type('abcd\n'))).message).toContain('held back');
  expect(site.requestsFor(target)).toEqual([]);
});

test('the focus is guarded after a line break too', async () => {
  const page = await open(
    `<textarea id=t oninput="if (this.value.endsWith('b')) other.focus()"></textarea><input id=other>`,
  );
  await failureOf(page.find('#t').type('a\nbc'));
  expect(await page.evaluate('[t.value, other.value]')).toEqual(['a\nb', '']);
});

test.each(['<textarea id=t></textarea>', '<div id=t contenteditable></div>'])(
  'a chat box that sends at Enter is typed into: %s',
  async (html) => {
    const page = await open(`${html}<script>const key = t.isContentEditable ? 'textContent' : 'value';
    t.onkeydown = (event) => { if (event.key == 'Enter') { seen.push(t[key]); t[key] = ''; return false; } }</script>`);
    await page.find('#t').type('one\ntwo\n');
    expect(await page.evaluate('seen')).toEqual(['one', 'two']);
  },
);

test('a terminal takes keys through its hidden field', async () => {
  const page =
    await open(`<div id=t style="height:99px;position:relative"><textarea style="position:absolute;opacity:0;width:1px;height:1px"
    onkeydown="seen.push(event.key); return false"></textarea></div>`);
  await page.find('#t').type('ls\n');
  expect(await page.evaluate('seen')).toEqual(['l', 's', 'Enter']);
});

test('a field is not filled under a spinner that shares its wrapper', async () => {
  const page = await open(
    `<div style="position:relative;height:300px"><input><div id=busy style="position:absolute;inset:0">Loading</div></div>`,
  );
  expect((await failureOf(page.find('input').fill('x', BRIEFLY))).message).toContain('id="busy"');
});

test('a checkbox under a notice that shares its wrapper sends no click to the notice', async () => {
  const page = await open(
    `<div style="position:relative"><input type=checkbox><div id=notice style="position:absolute;inset:0">Sold out</div></div>`,
  );
  await failureOf(page.find('input').check(BRIEFLY));
  expect(await page.evaluate('clicks')).toEqual([]);
});

test('the text of an ARIA checkbox stands for it', async () => {
  const page = await open(
    `<div id=t role=checkbox aria-checked=false onclick="this.ariaChecked = true"><b>Agree</b></div>`,
  );
  await page.find('text=Agree').check();
  expect(await page.evaluate('t.ariaChecked')).toBe('true');
});

test('a select that is drawn again without the choice is a failure', async () => {
  const page = await open(`<p onchange="this.innerHTML = this.innerHTML"><select id=t><option>A<option>B</select></p>`);
  expect((await failureOf(page.find('#t').selectOption('B'))).message).toContain('changed the choice to "A"');
});

test('a date field that is drawn again without the date is a failure', async () => {
  const page = await open(`<p onchange="this.innerHTML = this.innerHTML"><input id=t type=date></p>`);
  expect((await failureOf(page.find('#t').fill('2030-01-01'))).message).toContain('holds ""');
});

test('a page that keeps all presses to itself still gets no click through an overlay', async () => {
  const page =
    await open(`<button id=t onpointerover="veil.hidden = false">Go</button><div id=veil hidden style="${COVER}"></div>
    <script>addEventListener('pointerdown', (event) => event.stopImmediatePropagation(), true)</script>`);
  expect((await failureOf(page.find('#t').click(BRIEFLY))).message).toContain('id="veil"');
  expect(await page.evaluate('clicks')).toEqual([]);
});

test('a click beside a frame of another site in a shadow root lands after a scroll', async () => {
  const ad = frame('', { elsewhere: true, attributes: 'style="width:100%;height:700px"' });
  const page = await open(
    `<div>${shadow(ad)}</div><p style="height:2000px"></p><button id=t>Go</button><p style="height:2000px"></p>`,
  );
  await page.find('#t').click();
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('the sync API acts, reads and fails as the async one does', () => {
  const vibe = browserSync.launch({ headless: true });
  try {
    vibe.go('data:text/html,<input maxlength=3><input type=checkbox><p onmouseup="this.append(1)">Zone</p>');
    const field = vibe.find('input');
    expect(field.fill('ab')).toBe('ab');
    expect(() => field.type('cd')).toThrow(ActionError);
    vibe.keyboard.press('Backspace');
    vibe.find({ role: 'checkbox' }).check();
    vibe.find('role=checkbox').dragTo(vibe.find('p'));
    expect([field.value(), vibe.findAll('input')[1].isChecked(), vibe.find('p').text()]).toEqual(['ab', true, 'Zone1']);
  } finally {
    vibe.quit();
  }
});
