import { expect, test } from 'bun:test';
import { ActionError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, COVER, shadow, useStage } from '../support/stage.ts';

const { open } = useStage();
const styled = (style, label = 'Agree') => `<input id=t type=checkbox style="${style}"><label for=t>${label}</label>`;
const TOGGLE = `onclick="this.ariaChecked = this.ariaChecked != 'true'"`;

test.each([
  ['a plain checkbox', styled('')],
  ['one with display: none', styled('display:none')],
  ['one that is transparent and has no size', styled('opacity:0;width:0;height:0;position:absolute')],
  ['one that is clipped away', styled('position:absolute;clip:rect(0,0,0,0);width:1px;height:1px')],
  ['one far off the screen', styled('position:absolute;left:-9999px')],
  ['one without pointer events', styled('pointer-events:none')],
  [
    'one under the box that its label draws',
    '<label style="position:relative"><input id=t type=checkbox><span style="position:absolute;inset:0"></span>Agree</label>',
  ],
  [
    'one whose label is mostly a link',
    styled('display:none', 'I <a href="#terms">agree to all the terms and conditions</a>'),
  ],
  [
    'one whose label is only a pseudo-element',
    `<style>label::before{content:'';position:absolute;width:20px;height:20px}</style>${styled('display:none', '')}`,
  ],
  [
    'one under a sibling that forwards the click',
    '<span style="position:relative" onclick="if (event.target != t) t.click()"><input id=t type=checkbox><i style="position:absolute;inset:-4px"></i></span>',
  ],
  ['an ARIA checkbox', `<div id=t role=checkbox aria-checked=false ${TOGGLE}>Agree</div>`],
  [
    'a switch that answers late',
    `<button id=t role=switch aria-checked=false onclick="setTimeout(() => { this.ariaChecked = this.ariaChecked != 'true'; }, 100)">x</button>`,
  ],
  ['a component', `<span id=t>${shadow('<label><input type=checkbox hidden><slot></slot></label>')}Agree</span>`],
  [
    'one that is drawn again',
    `<p onchange="this.innerHTML = '<input id=t type=checkbox ' + (event.target.checked ? 'checked>' : '>')"><input id=t type=checkbox></p>`,
  ],
])('check and uncheck work %s', async (_, html) => {
  const page = await open(html);
  const state = () => page.evaluate(`(t.shadowRoot?.querySelector('input') ?? t).checked ?? t.ariaChecked == 'true'`);
  for (const [action, wanted] of [
    ['check', true],
    ['check', true],
    ['uncheck', false],
    ['uncheck', false],
  ]) {
    await page.find('#t')[action]({ timeout: 5000 });
    expect([await state(), await page.find('#t').isChecked()]).toEqual([wanted, wanted]);
  }
  expect(await page.url()).not.toContain('#');
});

test('a hidden checkbox is clicked through its label, and a label is clicked beside its link', async () => {
  const page = await open(styled('display:none', 'I <a href="#terms">agree to all the terms and conditions</a>'));
  await page.find('#t').click();
  expect(await page.evaluate('t.checked')).toBe(true);
  await page.find('label').click();
  expect(await page.evaluate('[t.checked, location.hash]')).toEqual([false, '']);
});

test('a mixed checkbox reaches either state', async () => {
  const page = await open(
    '<input id=a type=checkbox><input id=b type=checkbox><script>a.indeterminate = b.indeterminate = true</script>',
  );
  await page.find('#a').check();
  await page.find('#b').uncheck();
  expect(await page.evaluate('[a.checked, a.indeterminate, b.checked, b.indeterminate]')).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test.each([
  ['cancels the click', '<input id=t type=checkbox onclick="return false">'],
  ['takes the tick back', '<input id=t type=checkbox onchange="setTimeout(() => { this.checked = false; })">'],
  [
    'draws it again without the tick',
    `<p onchange="this.innerHTML = '<input id=t type=checkbox>'"><input id=t type=checkbox></p>`,
  ],
  [
    'draws it again with a complaint',
    `<p onchange="this.innerHTML = '<input id=t type=checkbox aria-label=Refused>'"><input id=t type=checkbox></p>`,
  ],
  ['ignores it', '<div id=t role=checkbox aria-checked=false>x</div>'],
])('check fails after one click when the page %s', async (_, html) => {
  const page = await open(html);
  const error = await failureOf(page.find('#t').check());
  expect(error).toBeInstanceOf(ActionError);
  expect(error.message).toContain('still not ticked');
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('ticking a task that then leaves its list does not tick the next one', async () => {
  const page = await open(
    ['a', 'b'].map((id) => `<li><input id=${id} type=checkbox onchange="this.parentNode.remove()">${id}`).join(''),
  );
  await page.find('input').check();
  expect(await page.evaluate('clicks')).toEqual(['a']);
});

test('radio buttons are ticked, and what cannot be ticked is refused', async () => {
  const page =
    await open(`<label><input type=radio name=r checked>A</label><label><input id=b type=radio name=r>B</label><button>Go</button>
    <input id=off type=checkbox disabled><div id=fixed role=checkbox aria-checked=false aria-readonly=true>x</div>`);
  await page.find('label=B').check();
  expect((await failureOf(page.find('#b').uncheck())).message).toContain('ticking another');
  expect((await failureOf(page.find('button').check())).message).toContain('no checkbox');
  expect((await failureOf(page.find('#off').check(BRIEFLY))).message).toContain('disabled');
  expect((await failureOf(page.find('#fixed').check(BRIEFLY))).message).toContain('read-only');
  expect(await page.evaluate('[b.checked, clicks]')).toEqual([true, ['b']]);
});

const select = (attributes = '') => `<select id=t ${attributes}><option value=r>Red<option value=g>Dark  green
  <optgroup label=More><option value=Red>Crimson<option value=x disabled>Gone</optgroup></select>`;

test('selectOption takes a value, a label or an index, and the page hears input and change', async () => {
  const page = await open(select('oninput="seen.push(event.type)" onchange="seen.push(this.value)"'));
  for (const choice of ['dark green', 'Red', { label: 'Red' }, { index: 1 }, { value: 'r' }])
    await page.find('#t').selectOption(choice);
  expect(await page.evaluate('seen')).toEqual(['g', 'Red', 'r', 'g', 'r'].flatMap((value) => ['input', value]));
});

test('selectOption takes several, or none', async () => {
  const page = await open(select('multiple'));
  expect(await page.find('#t').selectOption(['Crimson', 'g'])).toEqual(['g', 'Red']);
  expect(await page.find('#t').selectOption([])).toEqual([]);
  expect(await page.evaluate('t.selectedOptions.length')).toBe(0);
});

test.each([
  ['no option fits', select(), 'Blue', 'no option "Blue". Its options are "Red" ("r"), "Dark green" ("g"), "Crimson"'],
  ['the option is disabled', select(), 'Gone', 'is disabled'],
  ['the select is disabled', select('disabled'), 'g', 'disabled'],
  ['it is covered', `${select()}<p id=veil style="${COVER};margin:0"></p>`, 'g', 'id="veil"'],
  ['several are given for one', select(), ['r', 'g'], 'takes one option'],
  ['the page takes the choice back', select(`onchange="this.value = 'r'"`), 'g', 'changed the choice to "Red"'],
  ['the page chooses another', select(`onchange="this.value = 'Red'"`), 'g', '"Crimson"'],
  ['it is no select', '<div id=t role=combobox>x</div>', 'g', 'no <select>'],
])('selectOption fails when %s', async (_, html, choice, message) => {
  const page = await open(html);
  expect((await failureOf(page.find('#t').selectOption(choice, BRIEFLY))).message).toContain(message);
  expect(await page.evaluate('t.value')).not.toBe('g');
});

test('selectOption waits for an option that is still loading', async () => {
  const page = await open(select());
  const chosen = page.find('#t').selectOption('Blue');
  await page.evaluate(`setTimeout(() => t.add(new Option('Blue', 'b')), 100)`);
  expect(await chosen).toEqual(['b']);
});

test('a menu of commands, which acts and goes back to its prompt, fails with an error that says the option was chosen', async () => {
  const page = await open(select(`onchange="seen.push(this.value); this.value = 'r'"`));
  expect((await failureOf(page.find('#t').selectOption('g'))).message).toContain('was chosen');
  expect(await page.evaluate('seen')).toEqual(['g']);
});

test('a click on an option of a closed select points to selectOption', async () => {
  const page = await open(select());
  expect((await failureOf(page.find('text=Crimson').click(BRIEFLY))).message).toContain('selectOption');
});
