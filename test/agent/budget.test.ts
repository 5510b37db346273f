import { expect, test } from 'bun:test';
import { tokensOf } from '../support/agent.ts';
import { failureOf, useBrowser } from '../support/browser.ts';

const { open } = useBrowser();
let seed = 1;
const random = (below) => {
  seed = (seed * 48271) % 2147483647;
  return seed % below;
};
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const scrawl = (first, range, length) => times(length, () => String.fromCodePoint(first + random(range)));
const tiny = '<style>body { font-size: 6px }</style>';

test.each([
  ['prose', times(400, (i) => `<h2>Chapter ${i}</h2><p>${'The quick brown fox jumps over the lazy dog. '.repeat(9)}`)],
  ['links', times(3000, (i) => `<a href="/${i}">${i}</a> `)],
  ['Chinese', times(100, () => `<p>${scrawl(0x4e00, 20_000, 400)}`)],
  ['Korean', times(100, () => `<p>${scrawl(0xac00, 11_000, 400)}`)],
  ['emoji', `<p>${scrawl(0x1f600, 64, 10_000)}`],
  ['random letters', times(5000, () => `${scrawl(97, 26, 3 + random(20))} `)],
  ['base64', `<p style="word-break:break-all">${Buffer.from(scrawl(0, 255, 40_000), 'latin1').toString('base64')}`],
  ['a table of numbers', `<table>${times(600, () => `<tr>${times(12, () => `<td>${random(1e5) / 100}`)}`)}</table>`],
])('a long page of %s stays under 4,000 tokens, in every part', async (_, html) => {
  const page = await open(tiny + html);
  for (const text of [await page.snapshot(), await page.snapshot({ part: 2 }), await page.read()]) {
    expect(tokensOf(text)).toBeLessThan(4000);
    expect(tokensOf(text)).toBeGreaterThan(1000);
    expect(text.isWellFormed()).toBe(true);
  }
});

const BOOK = times(
  60,
  (i) =>
    `<section id="s${i}"><h2>Chapter ${i}</h2><p>${`Words of section ${i}. `.repeat(25)}</p><button>Buy ${i}</button></section>`,
);

test('a long page starts with the viewport, then an outline, and says how to get the rest', async () => {
  const page = await open(BOOK);
  await page.evaluate('s30.scrollIntoView()');
  const snapshot = await page.snapshot();
  expect(snapshot).toMatch(/button "Buy 30" @e.*button "Buy 33" @e.*\(outline of the rest\)/s);
  expect(snapshot).not.toContain('Buy 2"');
  expect(snapshot).toMatch(/heading "Chapter 0" \(part 2\)/);
  expect(snapshot).toMatch(/Part 1 of \d+; \d+ lines left out.*part 2, a query or a selector/);
});

test('the parts together hold every line of the whole', async () => {
  const page = await open(BOOK);
  const parts = Number(/Part 1 of (\d+)/.exec(await page.snapshot())[1]);
  const seen = new Set();
  for (let part = 1; part <= parts; part++)
    for (const line of (await page.snapshot({ part })).split('\n')) seen.add(line);
  const whole = (await page.snapshot({ budget: 0 })).split('\n');
  expect(whole.filter((line) => line.startsWith('button'))).toHaveLength(60);
  expect(whole.filter((line) => !seen.has(line))).toEqual([]);
  expect((await failureOf(page.snapshot({ part: parts + 1 }))).message).toContain(`the last is ${parts}`);
});

test('a query and a selector reach what was left out', async () => {
  const page = await open(BOOK);
  expect((await page.snapshot({ query: 'buy 57' })).match(/button "[^"]+"/g)).toEqual(['button "Buy 57"']);
  expect((await page.snapshot({ selector: '#s58' })).match(/button "[^"]+"/g)).toEqual(['button "Buy 58"']);
  expect(await page.snapshot({ query: 'zebra' })).toContain('No line has "zebra"');
});
