import { expect, test } from 'bun:test';
import { ActionError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, shadow, useStage } from '../support/stage.ts';

const { open } = useStage();

test('fill replaces and clears the value of every type of input, and the page hears of it', async () => {
  const values = {
    text: ['old', 'Zoë 日本語 👩‍👩‍👧'],
    search: ['old', ' spaced '],
    email: ['a@b.c', 'new@example.com'],
    url: ['http://a.b', 'https://example.com/?q=1'],
    tel: ['1', '+1 555 0100'],
    password: ['old', 'hunter2'],
    number: ['1', '-12.5'],
    date: ['2000-01-01', '2030-12-31'],
    time: ['01:00', '23:59'],
    month: ['2000-01', '2030-12'],
    week: ['2000-W01', '2030-W52'],
    'datetime-local': ['2000-01-01T00:00', '2030-12-31T23:59'],
    color: ['#111111', '#ff8800'],
    range: ['1', '70'],
  };
  const inputs = Object.entries(values).map(
    ([type, [old]]) => `<input type=${type} value="${old}" oninput="seen.push(this.value)">`,
  );
  const page = await open(inputs.join(''));
  for (const [type, [, value]] of Object.entries(values)) await page.find(`[type=${type}]`).fill(value);
  expect(await page.evaluate('seen.splice(0)')).toEqual(Object.values(values).map(([, value]) => value));
  for (const type of Object.keys(values).slice(0, -2)) await page.find(`[type=${type}]`).clear();
  expect(await page.evaluate('seen')).toEqual(Array(12).fill(''));
});

const FIELDS = {
  'a textarea': ['<textarea id=t>old\ntext</textarea>', 't.value'],
  'a contenteditable': [
    '<div id=t contenteditable><p>old</p><p><b>text</b></p></div>',
    't.textContent && t.innerText.replace(/\\n+/g, "\\n")',
  ],
  'a plain-text contenteditable': [
    '<div id=t contenteditable=plaintext-only>old</div>',
    't.textContent && t.innerText',
  ],
  'a contenteditable in a shadow root': [
    `<div>${shadow('<div id=t contenteditable>old</div>')}</div>`,
    '(t => t.textContent && t.innerText)($("div").shadowRoot.firstChild)',
  ],
};

test.each(Object.entries(FIELDS))('fill gives %s lines, markup as text, 20 KB and nothing', async (_, [html, read]) => {
  const page = await open(html);
  for (const text of ['one\ntwo', '<b>&amp;</b>', '<b>&amp;</b>', 'word '.repeat(4096).trim(), '', '', 'again']) {
    expect(await page.find('#t').fill(text)).toBe(text);
    expect(await page.evaluate(read)).toBe(text);
  }
});

test('20 KB arrive as one edit', async () => {
  const page = await open('<input oninput="seen.push(event.isTrusted, this.value.length)">');
  await page.find('input').fill('x'.repeat(20_480));
  expect(await page.evaluate('seen')).toEqual([true, 20_480]);
});

test('a paragraph of an editor is filled without touching the others', async () => {
  const page = await open('<div contenteditable><p>one</p><p id=t>two</p><p>three</p></div>');
  await page.find('#t').fill('2');
  expect(await page.evaluate(`[...$('div').children].map((p) => p.textContent)`)).toEqual(['one', '2', 'three']);
});

test.each([
  ['a word in a date field', '<input id=t type=date value=2000-01-01>', 'tomorrow', /2030-12-31.*holds "2000-01-01"/],
  ['a day that does not exist', '<input id=t type=date>', '2030-02-30', /refused/],
  ['a word in a number field', '<input id=t type=number value=5>', 'abc', /holds/],
  ['a number with letters in it', '<input id=t type=number>', '12ab3', /holds "123"/],
  ['half a number', '<input id=t type=number>', '1e', /refused/],
  ['a word in a colour field', '<input id=t type=color value=#112233>', 'nonsense', /holds "#112233"/],
  ['a value beyond a slider', '<input id=t type=range max=10 value=3>', '11', /0 to 10.*holds "3"/],
  ['a value between the steps of a slider', '<input id=t type=range step=10 value=30>', '55', /steps of 10/],
  ['too much for maxlength', '<input id=t maxlength=4>', 'abcdef', /maxlength is 4.*holds "abcd"/],
  ['too much for a full field', '<input id=t maxlength=4 value=abcd>', 'abcdef', /maxlength is 4/],
  ['too much for a textarea', '<textarea id=t maxlength=2></textarea>', 'abc', /holds "ab"/],
  [
    'too much for a field that also reformats',
    '<input id=t maxlength=3 oninput="this.value = this.value.toUpperCase()">',
    'abcd',
    /holds "ABC"/,
  ],
  ['two lines in a one-line field', '<input id=t>', 'a\nb', /holds "a b"/],
  [
    'text that the page cancels',
    '<input id=t value=old onbeforeinput="return false">',
    'new',
    /did not accept.*holds "old"/,
  ],
  [
    'a part of the old text, which the page cancels',
    '<input id=t value="old text" onbeforeinput="return false">',
    'old',
    /did not accept/,
  ],
  ['text that the page takes back', `<input id=t value=old oninput="this.value = 'old'">`, 'new', /did not accept/],
  ['text that the page wipes', `<input id=t value=1 oninput="this.value = ''">`, 'new', /holds ""/],
  ['an emptying that the page takes back', `<input id=t value=old oninput="this.value = 'old'">`, '', /holds "old"/],
  ['text that a transparent field cuts', '<input id=t maxlength=2 style="opacity:0">', 'abc', /holds "ab"/],
  [
    'text that an editor cancels',
    '<div id=t contenteditable onbeforeinput="return false">old</div>',
    'new',
    /holds "old"/,
  ],
  [
    'a date that the page takes back',
    `<input id=t type=date oninput="this.value = ''">`,
    '2030-01-01',
    /did not accept/,
  ],
  [
    'a date that the page wipes',
    `<input id=t type=date value=2000-01-01 oninput="this.value = ''">`,
    '2030-01-01',
    /did not accept/,
  ],
])('fill fails on %s, and shows what the field holds', async (_, html, text, message) => {
  const error = await failureOf((await open(html)).find('#t').fill(text));
  expect(error).toBeInstanceOf(ActionError);
  expect(error.message).toMatch(message);
});

const GROUPS = `this.value = this.value.replace(/\\D/g, '').replace(/(\\d{4})(?=\\d)/g, '$1 ')`;
test.each([
  ['upper case', '<input id=t oninput="this.value = this.value.toUpperCase()">', 'abc', 'ABC'],
  ['groups of digits', `<input id=t oninput="${GROUPS}">`, '12345678', '1234 5678'],
  ['what it held before', `<input id=t value="1234 5678" oninput="${GROUPS}">`, '12345678', '1234 5678'],
  [
    'an amount that it held before',
    '<input id=t value=5.00 oninput="this.value = Number(this.value).toFixed(2)">',
    '5',
    '5.00',
  ],
  ['a mask, when emptied', `<input id=t value="12/34" oninput="this.value ||= '__/__'">`, '', '__/__'],
  [
    'a mask that it held before, when emptied',
    `<input id=t value="__/__" oninput="this.value ||= '__/__'">`,
    '',
    '__/__',
  ],
  ['its own edit', `<input id=t onbeforeinput="this.value = '#' + event.data; return false">`, 'a', '#a'],
  [
    'capitals, while the event is on its way down',
    `<input id=t><script>addEventListener('input', () => { t.value = t.value.toUpperCase(); }, true)</script>`,
    'abc',
    'ABC',
  ],
  [
    'a field drawn again',
    `<p oninput="this.innerHTML = '<input id=t value=' + event.target.value + '>'"><input id=t></p>`,
    'abc',
    'abc',
  ],
  ['an address in Punycode', '<input id=t type=email>', 'a@bücher.de', 'a@xn--bcher-kva.de'],
  ['a list of addresses', '<input id=t type=email multiple>', 'a@b.c, d@e.f', 'a@b.c,d@e.f'],
  ['a signed number', '<input id=t type=number>', '+5', '5'],
])('fill reports the result when it becomes %s', async (_, html, text, result) => {
  const page = await open(html);
  expect(await page.find('#t').fill(text)).toBe(result);
  expect(await page.evaluate('t.value')).toBe(result);
});

test.each([
  ['<input id=t readonly>', 'read-only'],
  ['<input id=t type=date readonly>', 'read-only'],
  ['<textarea id=t aria-readonly=true></textarea>', 'read-only'],
  ['<div id=t contenteditable role=textbox aria-readonly=true>x</div>', 'read-only'],
  ['<div contenteditable role=textbox aria-readonly=true><p id=t>x</p></div>', 'read-only'],
  ['<input id=t onfocus="this.readOnly = true">', 'read-only'],
  ['<input id=t disabled>', 'disabled'],
  ['<fieldset disabled><input id=t></fieldset>', 'disabled'],
  ['<input id=t aria-disabled=true>', 'disabled'],
  ['<div id=t>x</div>', 'not editable'],
  ['<div contenteditable><p id=t contenteditable=false>x</p></div>', 'not editable'],
  ['<input id=t hidden>', 'not visible'],
  ['<input id=t inert>', 'inert'],
  ['<input id=t onfocus="other.focus()"><input id=other>', 'id="other"'],
])('fill and type refuse %s', async (html, reason) => {
  const page = await open(`<body oninput="seen.push(event.data)">${html}`);
  for (const action of ['fill', 'type']) {
    expect((await failureOf(page.find('#t')[action]('2030-01-01', { timeout: 300 }))).message).toContain(reason);
  }
  expect(await page.evaluate('seen')).toEqual([]);
});

test.each([
  ['its label', '<label id=t for=f>Name</label><input id=f>'],
  ['a wrapper', '<div id=t><span>Name</span><input id=f></div>'],
  [
    'a floating label that lies over it',
    '<label for=t style="position:absolute;width:300px;height:40px">Name</label><input id=t><script>f = t</script>',
  ],
  [
    'a placeholder that lies over it',
    '<div style="position:relative;width:99px" onclick="t.focus()"><input id=t style="width:50px"><span style="position:absolute;inset:0">Name</span></div><script>f = t</script>',
  ],
  [
    'a field that is read-only until it has the focus',
    '<input id=t readonly onfocus="this.readOnly = false"><script>f = t</script>',
  ],
  [
    'a field that is replaced when it gets the focus',
    `<input id=t onfocus="this.outerHTML = '<input id=t name=f>'; t.focus(); f = t">`,
  ],
  [
    'a field that moves its caret after the focus',
    '<input id=t value=old onfocus="setTimeout(() => this.setSelectionRange(1, 1))"><script>f = t</script>',
  ],
])('fill reaches a field through %s', async (_, html) => {
  const page = await open(html);
  await page.find('#t').fill('Ada', { timeout: 5000 });
  expect(await page.evaluate('f.value')).toBe('Ada');
});

test('a field that hands its text on and empties itself is no failure', async () => {
  const page = await open(`<input oninput="seen.push(this.value); this.remove()">`);
  await page.find('input').fill('tag');
  expect(await page.evaluate('seen')).toEqual(['tag']);
});

test('a caret that the page moves at the last moment changes neither fill nor type', async () => {
  const page = await open(`<input id=t value=old><script>
    for (const type of ['beforeinput', 'keydown']) addEventListener(type, () => t.setSelectionRange(0, 1), { capture: true, once: true })</script>`);
  expect(await page.find('#t').fill('new')).toBe('new');
  expect(await page.find('#t').type('er')).toBe('newer');
});

test('a password is masked in results and errors', async () => {
  const page = await open('<input type=password maxlength=7>');
  expect(await page.find('input').fill('hunter2')).not.toContain('hunter');
  expect((await failureOf(page.find('input').fill('hunter234'))).message).not.toContain('hunter');
});

test('fill takes an option for a select, and true or false for a checkbox', async () => {
  const page = await open('<select><option>A<option value=b>Bee</select><input type=checkbox>');
  expect(await page.find('select').fill('Bee')).toBe('b');
  await page.find('input').fill('true');
  expect((await failureOf(page.find('input').fill('perhaps', BRIEFLY))).message).toContain('true or false');
  expect(await page.evaluate(`[$('select').value, $('input').checked]`)).toEqual(['b', true]);
});
