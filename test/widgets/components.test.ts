import { expect, test } from 'bun:test';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY } from '../support/stage.ts';
import { useWidgets } from './bundled.ts';

const open = useWidgets();
const LINES = Array.from({ length: 1000 }, (_, index) => `const line${index} = [${index}];`).join('\n');

test('a form of Shoelace components is filled in by labels and by tags', async () => {
  const page = await open('shoelace.js');
  await page.find('label=Name').fill('Ada');
  await page.find('sl-input').type(' L');
  await page.find('sl-textarea').fill('one\ntwo');
  await page.find('role=combobox[name="Size"]').click();
  await page.find('role=option[name="Large"]').click();
  await page.find('role=checkbox[name="News"]').check();
  await page.find('sl-switch').uncheck();
  await page.find('text=Pro').check();
  await page.find('role=button[name="Send"]').click();
  await page.find('sl-input').press('Enter');
  await page.waitFor({ fn: 'seen.length === 2' });
  const sent = { name: 'Ada L', notes: 'one\ntwo', size: 'l', news: 'on', plan: 'pro' };
  expect(await page.evaluate('seen')).toEqual([sent, sent]);
});

test('a disabled Shoelace button is refused however it is named, and a dialog is answered', async () => {
  const page = await open('shoelace.js');
  await page.find('role=button[name="Off"]');
  for (const selector of ['#off', 'text=Off', 'role=button[name="Off"]']) {
    expect((await failureOf(page.find(selector).click(BRIEFLY))).message).toContain('disabled');
  }
  await page.find('text=Delete').click();
  await page.find('text=Yes').click();
  await page.find('text=News').check();
  expect(await page.evaluate('seen')).toEqual(['yes']);
});

test('Quill takes typing, formatting, a fill and a clear into its own model', async () => {
  const page = await open('editors.js');
  const editor = page.find('.ql-editor');
  const text = () => page.evaluate('quill.getText()');
  await editor.type('!\nNext 日本😀');
  expect(await text()).toBe('Old text\nhere!\nNext 日本😀\n');
  expect(await editor.fill('one\n\n<b>two</b>')).toBe('one\n\n<b>two</b>');
  expect(await text()).toBe('one\n\n<b>two</b>\n');
  await editor.press('ControlOrMeta+A');
  await page.find('role=button[name="bold"]').click();
  expect(await page.evaluate('quill.getFormat(0, 3)')).toEqual({ bold: true });
  await editor.clear();
  expect(await text()).toBe('\n');
  await page.evaluate('quill.disable()');
  expect((await failureOf(editor.fill('x', BRIEFLY))).message).toContain('not editable');
});

test('CodeMirror takes typing, and a fill of more lines than it draws', async () => {
  const page = await open('editors.js');
  const editor = page.find('#code >> role=textbox');
  const text = () => page.evaluate('view.state.doc.toString()');
  await editor.type('\nf(1);');
  expect(await text()).toBe('let a;\nlet b;\nf(1);');
  await editor.fill(LINES);
  expect(await text()).toBe(LINES);
  await page.evaluate('scrollTo(0, 0)');
  await editor.type(' // end');
  expect(await text()).toBe(`${LINES} // end`);
  await page.find('#code').fill('if (a) {\n  b();\n}');
  expect(await text()).toBe('if (a) {\n  b();\n}');
  await editor.clear();
  expect(await text()).toBe('');
});
