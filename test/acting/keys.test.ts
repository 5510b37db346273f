import { expect, test } from 'bun:test';
import { ActionError, InvalidArgumentError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, shadow, useStage } from '../support/stage.ts';

const { open } = useStage();
const VALUES = `[...document.querySelectorAll('input')].map((input) => input.value)`;

test('type adds to what every kind of text field holds, wherever the caret was', async () => {
  const inputs = ['text', 'search', 'email', 'url', 'tel', 'password', 'number'].map(
    (type) => `<input class=f type=${type} value=12>`,
  );
  const others = `<textarea class=f>0\n12</textarea><div class=f contenteditable><p>0</p><p>12</p></div><input class=f dir=rtl value=12>
    <p>${shadow('<input class=f type=email value=12><div class=f contenteditable>12</div>')}</p>`;
  const page = await open(inputs.join('') + others);
  for (const field of await page.findAll('.f')) {
    await field.type('3');
    await field.press('ControlOrMeta+Home');
    await field.type('4');
    expect(await field.value()).toEndWith('1234');
  }
});

test('type sends real key events, with the codes of a keyboard', async () => {
  const page = await open(`<input><script>for (const type of ['keydown', 'keypress', 'input', 'keyup'])
    addEventListener(type, (e) => seen.push([type, e.key ?? e.data, e.code, e.keyCode, e.shiftKey, e.isTrusted].join()))</script>`);
  await page.find('input').type('A');
  expect(await page.evaluate('seen')).toEqual([
    'keydown,A,KeyA,65,true,true',
    'keypress,A,KeyA,65,true,true',
    'input,A,,,,true',
    'keyup,A,KeyA,65,true,true',
  ]);
});

test('emoji and CJK arrive whole, and every ASCII character as itself', async () => {
  const page = await open('<textarea oninput="seen.push(event.data)"></textarea>');
  const pieces = ['日', '本', '한', '😀', '👩‍👩‍👧', '🇯🇵', '👍🏽', 'e\u0301', '𠮷', 'ß'];
  const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
  await page.find('textarea').type(pieces.join(''));
  expect(await page.evaluate('seen')).toEqual(pieces);
  expect(await page.find('textarea').type(`\n${ascii}\r\nend`)).toBe(`${pieces.join('')}\n${ascii}\nend`);
});

const boxes = (attributes) => `<div>${`<input style="width:30px" ${attributes}>`.repeat(4)}</div>`;
test.each([
  ['at input', boxes('maxlength=1 oninput="this.nextSibling?.focus()"')],
  ['at keyup', boxes('maxlength=1 onkeyup="this.nextSibling?.focus()"')],
  ['after a timer', boxes('maxlength=1 oninput="setTimeout(() => this.nextSibling?.focus(), 30)"')],
  ['without maxlength', boxes('oninput="this.nextSibling?.focus()"')],
  ['by its own edit', boxes('onkeydown="this.value = event.key; this.nextSibling?.focus(); return false"')],
  [
    'to a box that it enables',
    `${boxes('maxlength=1 disabled oninput="if (this.nextSibling) { this.nextSibling.disabled = false; this.nextSibling.focus(); }"')}<script>$('input').disabled = false</script>`,
  ],
])('keys follow a code that hands the focus on %s', async (_, html) => {
  const page = await open(html);
  await page.find('input').type('1234');
  expect(await page.evaluate(VALUES)).toEqual(['1', '2', '3', '4']);
});

test('a code that is too long for its boxes is a failure', async () => {
  const page = await open(boxes('maxlength=1 oninput="this.nextSibling?.focus()"'));
  expect(await failureOf(page.find('input').type('12345'))).toBeInstanceOf(ActionError);
});

test('fill gives a code to boxes that spread what is pasted', async () => {
  const page = await open(
    boxes('oninput="[...this.value].forEach((digit, index) => { this.parentNode.children[index].value = digit; })"'),
  );
  await page.find('input').fill('1234');
  expect(await page.evaluate(VALUES)).toEqual(['1', '2', '3', '4']);
});

test('when the focus is stolen on the way, the rest of the text goes nowhere', async () => {
  const page = await open(
    '<input id=t oninput="if (this.value.length == 3) chat.focus()"><textarea id=chat></textarea>',
  );
  expect((await failureOf(page.find('#t').type('secret'))).message).toMatch(/id="chat".*3 keys.*holds "sec"/);
  expect(await page.evaluate('[t.value, chat.value]')).toEqual(['sec', '']);
});

test('when a frame steals the focus on the way, the rest of the text does not go there', async () => {
  const page = await open(
    `<input id=t oninput="if (this.value.length == 3) frames[0].chat.focus()"><iframe srcdoc="<input id=chat>"></iframe>`,
  );
  expect((await failureOf(page.find('#t').type('secret'))).message).toMatch(/iframe.*holds "sec"/);
  expect(await page.evaluate('[t.value, frames[0].chat.value]')).toEqual(['sec', '']);
});

test.each(['type', 'fill'])('%s puts nothing into a field that steals the focus at the start', async (action) => {
  const page = await open('<input id=t onkeydown="other.focus()" onbeforeinput="other.focus()"><input id=other>');
  await page
    .find('#t')
    [action]('secret', BRIEFLY)
    .catch(() => {});
  expect(await page.evaluate('other.value')).toBe('');
});

test('keys follow a field that is drawn again after each one', async () => {
  const page = await open(
    `<p oninput="const { value } = event.target; this.innerHTML = '<input id=t>'; t.focus(); t.value = value"><input id=t></p>`,
  );
  expect(await page.find('#t').type('hello')).toBe('hello');
});

test.each([
  ['maxlength cuts it', '<input id=t maxlength=3>', 'abcd', /maxlength is 3.*holds "abc"/],
  ['a number field drops letters', '<input id=t type=number>', '1x2', /refused.*holds "12"/],
  ['the page cancels every key', '<input id=t onkeydown="return false">', 'abc', /did not accept/],
  ['the page cancels every key before an Enter', '<input id=t onkeydown="return false">', 'abc\n', /did not accept/],
  ['a date field gets a word', '<input id=t type=date>', 'soon', /holds ""/],
  [
    'the field is disabled half-way',
    '<input id=t oninput="this.disabled = this.value.length > 1">',
    'abcd',
    /holds "ab"/,
  ],
  [
    'the field turns read-only half-way',
    '<input id=t oninput="this.readOnly = this.value.length > 1">',
    'abcd',
    /holds "ab"/,
  ],
])('type fails when %s', async (_, html, text, message) => {
  expect((await failureOf((await open(html)).find('#t').type(text))).message).toMatch(message);
});

test('type goes through a mask, a date, tabs, tags and a pause', async () => {
  const page =
    await open(`<input id=m oninput="this.value = this.value.replace(/^(\\d\\d)(\\d)/, '$1/$2')"><input id=d type=time>
    <input id=a><input id=b><input id=tags onkeydown="if (event.key == ',') { seen.push(this.value); this.value = ''; return false; }">`);
  expect(await page.find('#m').type('1230', { delay: 5 })).toBe('12/30');
  expect(await page.find('#d').type('0930A')).toBe('09:30');
  await page.find('#a').type('one\ttwo');
  await page.find('#tags').type('x,y,');
  expect(await page.evaluate('[a.value, b.value, seen]')).toEqual(['one', 'two', ['x', 'y']]);
  expect(await page.find('#a').type('')).toBe('one');
});

test('press takes names and shortcuts', async () => {
  const page = await open(
    `<input value=old onkeydown="seen.push((event.ctrlKey || event.metaKey ? '^' : '') + event.key)">`,
  );
  for (const key of [
    'ControlOrMeta+A',
    'Backspace',
    'Shift+a',
    'B',
    '+',
    'Space',
    'Shift+Digit1',
    'ControlOrMeta+K',
    'esc',
    'Numpad5',
    'Enter',
  ]) {
    await page.find('input').press(key);
  }
  expect(await page.evaluate(VALUES)).toEqual(['AB+ !5']);
  expect((await page.evaluate('seen')).filter((key) => !/Shift|Control|Meta/.test(key))).toEqual([
    '^a',
    'Backspace',
    'A',
    'B',
    '+',
    ' ',
    '!',
    '^k',
    'Escape',
    '5',
    'Enter',
  ]);
});

test('press works a button, a checkbox, a link and the page itself', async () => {
  const page = await open(
    '<body onkeydown="seen.push(event.key)"><button id=b><b>Go</b></button><input id=c type=checkbox><a id=l href="#x">Link</a>',
  );
  await page.find('text=Go').press('Enter');
  await page.find('#c').press('Space');
  await page.find('#l').press('Enter');
  await page.find('body').press('Escape');
  expect(await page.evaluate('[clicks, seen.at(-1)]')).toEqual([['b', 'c', 'l'], 'Escape']);
});

test('press refuses an unknown key, and an element that cannot have the focus', async () => {
  const page = await open('<body onkeydown="seen.push(event.key)"><input><p>Text</p><button disabled>No</button>');
  for (const key of ['Entr', 'Control+', '', 'Hyper+a'])
    expect(await failureOf(page.find('input').press(key))).toBeInstanceOf(InvalidArgumentError);
  expect((await failureOf(page.find('p').press('a', BRIEFLY))).message).toContain('does not take the focus');
  expect((await failureOf(page.find('button').press('a', BRIEFLY))).message).toContain('disabled');
  expect(await page.evaluate('seen')).toEqual([]);
});

test('the keyboard holds keys, types, inserts, copies and pastes', async () => {
  const page = await open('<input id=a><input id=b>');
  const { keyboard } = page;
  await page.find('#a').focus();
  await keyboard.type('hello');
  await keyboard.insertText(' wörld');
  await keyboard.down('Shift');
  for (let count = 0; count < 5; count++) await keyboard.press('ArrowLeft');
  await keyboard.up('Shift');
  for (const key of ['ControlOrMeta+X', 'Tab', 'ControlOrMeta+V']) await keyboard.press(key);
  expect(await page.evaluate(VALUES)).toEqual(['hello ', 'wörld']);
});
