import { expect, test } from 'bun:test';
import { ElementNotFoundError, InvalidArgumentError, TimeoutError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { useStage } from '../support/stage.ts';

const { open } = useStage();
const SOON = { timeout: 100 };

test.each([
  ['role=button[name="Subscribe"]', '<button>Unsubscribe</button>'],
  ['text=subscribe', '<button>UNSUBSCRIBE</button>'],
  ['label=Name', '<label>Surname <input></label>'],
  ['role=row[text="Order 1"]', '<table><tr><td>Order 12<td>Delete</table>'],
  ['text=5 items', '<p>15 items</p>'],
])('%s does not take the end of a word or the start of a number', async (selector, html) => {
  const page = await open(html);
  expect(await failureOf(page.find(selector, SOON))).toBeInstanceOf(ElementNotFoundError);
});

test.each([
  ['text=subscribe', '<p>Unsubscribe</p><p id=t>Subscribe now</p>'],
  ['text=Sub', '<p id=t>Subscribe</p>'],
  ['role=button[name="remove"]', '<button id=t><i>delete</i>remove</button>'],
  ['role=listitem[text="Order 1"]', '<ul><li id=t><b>Order 1</b><b>2 items</b></ul>'],
  ['text=保存', '<button id=t>変更を保存する</button>'],
])('%s finds a part that stands by itself', async (selector, html) => {
  const page = await open(html);
  expect(await page.find(selector).getAttribute('id')).toBe('t');
});

test('a wait for "Saved" does not end at "Unsaved"', async () => {
  const page = await open('<p>Unsaved changes</p>');
  expect(await failureOf(page.waitFor({ text: 'Saved', ...SOON }))).toBeInstanceOf(TimeoutError);
  await page.waitFor({ text: 'Saved', state: 'hidden' });
});

test('type refuses a whole date, which its keys would turn into another', async () => {
  const page = await open('<input type=date>');
  expect((await failureOf(page.find('input').type('2030-12-31'))).message).toContain('use fill');
  expect(await page.find('input').value()).toBe('');
});

test('an element is refused as the argument of a script, which would get a copy', async () => {
  const page = await open('<h1>Shop</h1>');
  const error = await failureOf(page.evaluate((node) => node.remove(), await page.find('h1')));
  expect([error.constructor, error.message]).toEqual([
    InvalidArgumentError,
    expect.stringContaining('element.evaluate'),
  ]);
});

test('a form works though its fields are named like its methods', async () => {
  const names = ['matches', 'closest', 'getAttribute', 'hasAttribute', 'getBoundingClientRect', 'getRootNode'];
  const page = await open(`<form onsubmit="seen.push(this.note.value); return false">
    ${names.map((name) => `<input type=hidden name=${name}>`).join('')}
    <label>Note <input name=note></label><button>Send</button></form>`);
  expect(await page.snapshot()).toContain('textbox "Note"');
  expect(await page.read()).toContain('Send');
  await page.find('label=Note').fill('hello');
  await page.find('role=button').click();
  expect(await page.evaluate('seen')).toEqual(['hello']);
});
