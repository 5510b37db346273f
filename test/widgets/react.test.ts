import { expect, test } from 'bun:test';
import { failureOf } from '../support/browser.ts';
import { BRIEFLY } from '../support/stage.ts';
import { useWidgets } from './bundled.ts';

const open = useWidgets();

test('a controlled form takes every value into its state, and is sent once', async () => {
  const page = await open('form.jsx');
  await page.find('label=name').fill('Ada');
  await page.find('label=name').type(' 王😀');
  expect(await page.find('label=card').type('12345678')).toBe('1234 5678');
  expect(await page.find('label=card').fill('87654321')).toBe('8765 4321');
  await page.find('label=notes').fill('one\ntwo');
  await page.find('label=day').fill('2030-12-31');
  await page.find('label=volume').fill('40');
  await page.find('label=size').selectOption('Large');
  await page.find('label=news').check();
  await page.find('label=pro').check();
  await page.find('label=Digit 1').type('4711');
  await page.find('text=Send').click();
  expect(await page.evaluate('[sent, code]')).toEqual([
    [
      {
        name: 'Ada 王😀',
        card: '8765 4321',
        zip: '',
        notes: 'one\ntwo',
        day: '2030-12-31',
        volume: '40',
        size: 'l',
        news: true,
        plan: 'pro',
      },
    ],
    '4711',
  ]);
});

test('what a controlled form turns down is a failure', async () => {
  const page = await open('form.jsx');
  await page.find('label=zip').fill('123');
  expect((await failureOf(page.find('label=zip').fill('abc'))).message).toContain('holds "123"');
  expect((await failureOf(page.find('label=zip').type('x'))).message).toContain('holds "123"');
  expect((await failureOf(page.find('label=locked').check())).message).toContain('still not ticked');
  expect((await failureOf(page.find('text=Send').click(BRIEFLY))).message).toContain('disabled');
});

test('a Radix select is opened and chosen from, far down its list too', async () => {
  const page = await open('radix.jsx');
  for (const town of ['Town 2', 'Town 70', 'Town 30']) {
    await page.find('role=combobox[name="From"]').click();
    await page.find({ role: 'option', name: town }).click();
    expect(await page.find('role=combobox[name="From"]').text()).toBe(town);
  }
  await page.find('role=combobox[name="From"]').click();
  expect((await failureOf(page.find('role=option[name="Town 3"]').click({ timeout: 2000 }))).message).toContain(
    'disabled',
  );
  expect(await page.evaluate('seen')).toEqual(['Town 2', 'Town 70', 'Town 30']);
});

test('a Radix modal keeps input from the page behind it until it has faded', async () => {
  const page = await open('radix.jsx');
  await page.find('text=Edit').click();
  await page.find('label=Title').fill('New');
  expect((await failureOf(page.find('#outside').click(BRIEFLY))).message).toContain('id="veil"');
  await page.find('role=combobox[name="To"]').click();
  await page.find('role=option[name="Town 50"]').click();
  await page.find('role=dialog >> text=Save').click();
  await page.find('#outside').click();
  expect(await page.evaluate('seen')).toEqual(['Town 50', 'New', 'outside']);
});

test('a virtualised list is scrolled with the wheel, and the row that was meant is clicked', async () => {
  const page = await open('list.jsx');
  const openRow = (index) => page.find(`text="Row ${index}"[exact] >> .. >> role=button`).click();
  await openRow(12);
  await page.find('role=list').hover();
  await page.mouse.wheel(0, 150_000);
  await openRow(5010);
  expect((await failureOf(page.find('text="Row 12"[exact]', BRIEFLY))).code).toBe('no such element');
  expect(await page.evaluate('seen')).toEqual([12, 5010]);
});
