import { expect, test } from 'bun:test';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY, shadow, useStage } from '../support/stage.ts';
import { cases } from './aria-cases.ts';

const { open } = useStage();

test('roles and names follow ARIA, HTML-AAM and accname', async () => {
  const page = await open('<body>');
  const found = [];
  for (const { html } of cases) {
    await page.evaluate((html) => document.body.setHTMLUnsafe(html), html);
    found.push({ html, role: await page.find('#t').role(), name: await page.find('#t').label() });
  }
  expect(found).toEqual(cases);
});

test('an element gives its info, text, HTML, attributes and box', async () => {
  const page =
    await open(`<p data-x="" style="position:absolute;margin:0;left:10px;top:20px;width:300px;height:40px"> A <b>b</b><i hidden>c</i><br>d </p>
    <div>${shadow('<h1>Hello <slot></slot></h1><style>h1{color:red}</style>')}you</div>`);
  const element = await page.find('p');
  const box = { x: 10, y: 20, width: 300, height: 40 };
  expect(element.info).toEqual({ tag: 'p', text: 'A b\nd', box });
  expect([await element.text(), await element.boundingBox()]).toEqual(['A b\nd', box]);
  expect(await element.html()).toBe(' A <b>b</b><i hidden="">c</i><br>d ');
  expect([await element.getAttribute('data-x'), await element.getAttribute('id')]).toEqual(['', null]);
  expect(await page.find('div').text()).toBe('Hello you');
});

test('value reads any field, and refuses what is none', async () => {
  const page =
    await open(`<input class=f value=a><textarea class=f>b</textarea><select class=f><option value=c>C</select>
    <div class=f contenteditable>d</div><label class=f>L<input type=password value=e></label><div class=f role=slider aria-valuenow=6></div><p>Text</p>`);
  expect(await Promise.all((await page.findAll('.f')).map((field) => field.value()))).toEqual([...'abcde6']);
  expect((await failureOf(page.find('p').value())).message).toContain('no field');
  expect((await failureOf(page.find('p').isChecked())).message).toContain('no checkbox');
});

test.each([
  ['<input id=t>', [true, true, true]],
  ['<input id=t readonly>', [true, true, false]],
  ['<fieldset disabled><input id=t></fieldset>', [true, false, false]],
  ['<input id=t style="visibility:hidden">', [false, true, true]],
  ['<div id=t></div>', [false, true, false]],
  ['<div id=t contenteditable>x</div>', [true, true, true]],
  ['<form id=t><button disabled>x</button></form>', [true, true, false]],
])('%s is [visible, enabled, editable]: %j', async (html, states) => {
  const element = await (await open(html)).find('#t');
  expect([await element.isVisible(), await element.isEnabled(), await element.isEditable()]).toEqual(states);
});

test('isVisible and findAll answer at once for what is not there', async () => {
  const page = await open('<p>Text</p>');
  expect([await page.find('#t').isVisible({ timeout: 0 }), await page.findAll('#t', { timeout: 0 })]).toEqual([
    false,
    [],
  ]);
});

test.each([
  ['visible', '<p id=t hidden>x</p>', 't.hidden = false', 'not visible'],
  ['hidden', '<p id=t>x</p>', 't.hidden = true', 'still visible'],
  ['detached', '<p id=t hidden>x</p>', 't.remove()', 'still there'],
  ['enabled', '<input id=t disabled>', 't.disabled = false', 'disabled'],
  ['checked', '<input id=t type=checkbox>', 't.checked = true', 'not ticked'],
])('waitFor waits until an element is %s', async (state, html, change, reason) => {
  const page = await open(html);
  expect((await failureOf(page.find('#t').waitFor({ state, ...BRIEFLY }))).message).toContain(reason);
  await Promise.all([page.find('#t').waitFor({ state }), page.evaluate(change)]);
});
