import { expect, test } from 'bun:test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidArgumentError, TimeoutError } from 'vibium';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { never } from '../support/site.ts';

const { site, open, vibe } = useBrowser();
const newFolder = useFolders();
const [RED, BLUE, WHITE] = ['255,0,0', '0,0,255', '255,255,255'];
const box = (style) => `<div id=box style="width: 120px; height: 80px; background: red; ${style}"></div>`;
const gap = '<div style="height: 2000px"></div>';

/** An image's size, and its colours at the top left and bottom right, as another page decodes it. */
function look(image) {
  return vibe().evaluate(async (base64) => {
    const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
    const { width, height } = bitmap;
    const colour = (x, y) => {
      const pen = new OffscreenCanvas(1, 1).getContext('2d');
      pen.drawImage(bitmap, -x, -y);
      return pen.getImageData(0, 0, 1, 1).data.slice(0, 3).join();
    };
    return [width, height, colour(0, 0), colour(width - 1, height - 1)];
  }, image.toString('base64'));
}

test('the viewport is taken where it is scrolled to, and the full page from its top', async () => {
  const page = await open(`<body style="margin: 0">${box('width: auto')}${gap}${box('width: auto; background: blue')}`);
  expect(await look(await page.screenshot())).toEqual([1280, 720, RED, WHITE]);
  await page.evaluate('scrollTo(0, 9999)');
  expect(await look(await page.screenshot())).toEqual([1280, 720, WHITE, BLUE]);
  expect(await look(await page.screenshot({ fullPage: true }))).toEqual([1280, 2160, RED, BLUE]);
  expect(await page.evaluate('[scrollY, innerHeight]')).toEqual([1440, 720]);
});

test.each([
  ['shorter than the window', box(''), [1280, 720, RED, WHITE]],
  ['wider than the window', box('width: 2000px; height: 900px'), [2000, 900, RED, RED]],
  [
    'taller than its root',
    `<style>html, body { height: 100% }</style>${box('width: auto; height: 3000px')}`,
    [1280, 3000, RED, RED],
  ],
  ['written right to left', `<html dir=rtl>${box('width: 2000px; height: 900px')}`, [2000, 900, RED, RED]],
  ['very tall', box('width: auto; height: 20000px'), [1280, 20_000, RED, RED]],
])('a full page that is %s', async (_, markup, expected) => {
  const page = await open(`<style>body { margin: 0 }</style>${markup}`);
  expect(await look(await page.screenshot({ fullPage: true }))).toEqual(expected);
});

test.each([
  ['in view', () => box(''), '#box', [120, 80]],
  ['below the fold', () => gap + box('') + gap, '#box', [120, 80]],
  ['taller than the window', () => gap + box('height: 1500px') + gap, '#box', [120, 1500]],
  ['in a scroll box', () => `<div style="height: 200px; overflow: auto">${gap}${box('')}</div>`, '#box', [120, 80]],
  ['scaled', () => box('margin: 100px; scale: 2'), '#box', [240, 160]],
  [
    'in a frame of another site',
    () => `${gap}<iframe src="${site.serveElsewhere(gap + box(''))}"></iframe>`,
    'iframe >> #box',
    [120, 80],
  ],
])('an element that is %s', async (_, markup, selector, size) => {
  const page = await open(markup());
  expect(await look(await page.find(selector).screenshot())).toEqual([...size, RED, RED]);
});

test('a hidden element is refused', async () => {
  const page = await open(box('display: none'));
  expect(await failureOf(page.find('#box').screenshot({ timeout: 300 }))).toBeInstanceOf(TimeoutError);
});

test('pictures that are taken at once do not disturb each other', async () => {
  const page = await open(`<body style="margin: 0">${box('')}${gap}${box('background: blue').replace('box', 'low')}`);
  const shots = await Promise.all([
    page.find('#box').screenshot(),
    page.screenshot({ fullPage: true }),
    page.find('#low').screenshot(),
  ]);
  expect(await Promise.all(shots.map((shot) => look(shot)))).toEqual([
    [120, 80, RED, RED],
    [1280, 2160, RED, WHITE],
    [120, 80, BLUE, BLUE],
  ]);
});

test('the format follows the option or the file’s name', async () => {
  const page = await open('<h1>Some text, to give the encoder work</h1>');
  const path = join(newFolder(), 'deep', 'shot.JPG');
  const isJpeg = (image) => image.toString('hex', 0, 2) === 'ffd8';
  expect((await page.screenshot({ path })).equals(readFileSync(path))).toBe(true);
  expect([readFileSync(path), await page.screenshot()].map(isJpeg)).toEqual([true, false]);
  const [rough, fine] = [await page.screenshot({ type: 'jpeg', quality: 0 }), await page.screenshot({ quality: 100 })];
  expect(rough.length).toBeLessThan(fine.length);
  for (const wrong of [
    { type: 'png', quality: 5 },
    { path: join(newFolder(), 'a.png'), quality: 5 },
    { path: join(newFolder(), 'a.webp') },
    { path: newFolder() },
  ]) {
    expect(await failureOf(page.screenshot(wrong))).toBeInstanceOf(InvalidArgumentError);
  }
});

test('a resized page, a blank one and one that is still loading are all taken', async () => {
  const page = await open('x');
  await page.setViewport({ width: 400, height: 300 });
  await page.go(site.serve(`<body bgcolor=blue><img src="${site.serve(never)}">`), { waitUntil: 'domcontentloaded' });
  expect(await look(await page.screenshot())).toEqual([400, 300, BLUE, BLUE]);
  expect(await look(await (await vibe().newPage()).screenshot())).toEqual([1280, 720, WHITE, WHITE]);
});
