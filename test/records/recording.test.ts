import { describe, expect, test } from 'bun:test';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { coloursOf, pagesOf, probe } from './files.ts';

const { site, open, vibe } = useBrowser();
const newFolder = useFolders();
const filled = (colour) => `<body style="background:${colour}"><h1>${colour}</h1>`;
const THREE_PAGES = '<style>@media print { p + p { break-before: page } }</style><p>One<p>Two<p>Three';

describe('pdf', () => {
  test('prints with the print styles, and saves what it gives', async () => {
    const path = join(newFolder(), 'new/out.pdf');
    const pdf = await (await open(THREE_PAGES)).pdf({ path });
    expect(pagesOf(pdf)).toEqual(Array(3).fill([610, 790]));
    expect(readFileSync(path)).toEqual(pdf);
  });

  test('takes a paper, its orientation, margins and pages', async () => {
    const page = await open(THREE_PAGES);
    expect(pagesOf(await page.pdf({ format: 'A4', landscape: true, pageRanges: '1, 3' }))).toEqual(
      Array(2).fill([840, 600]),
    );
    expect(pagesOf(await page.pdf({ width: '5in', height: 960, pageRanges: '2' }))).toEqual([[360, 720]]);
    const tall = await open('<body style="margin:0"><div style="height:10in">Tall</div>');
    expect(pagesOf(await tall.pdf())).toHaveLength(1);
    expect(pagesOf(await tall.pdf({ margin: { top: '30mm' } }))).toHaveLength(2);
  });

  test('says what is wrong with its options', async () => {
    const page = await open(THREE_PAGES);
    expect((await failureOf(page.pdf({ format: 'A4', width: 100 }))).message).toContain('not both');
    expect((await failureOf(page.pdf({ pageRanges: 'first' }))).message).toContain('1-3,5');
    expect((await failureOf(page.pdf({ pageRanges: '9' }))).message).toMatch(/Could not print.*range/i);
  });
});

describe('video', () => {
  test.each([
    ['mp4', 'av1'],
    ['webm', 'vp8'],
  ])('an .%s file spans navigations, and is as long as the recording', async (extension, codec) => {
    const folder = newFolder();
    const path = join(folder, `video.${extension}`);
    const page = await open(filled('red'));
    const beforeStart = performance.now();
    await page.startRecording({ path });
    const started = performance.now();
    for (const url of [site.serveElsewhere(filled('lime')), site.serve(filled('blue'))]) {
      await page.screenshot();
      await Bun.sleep(1200);
      await page.go(url);
    }
    // A page at rest draws no frames, and its time must be in the video all the same.
    await Bun.sleep(2000);
    const beforeStop = performance.now();
    expect(await page.stopRecording()).toBe(path);
    const stopped = performance.now();
    const { seconds, ...stream } = await probe(path);
    expect(stream).toEqual({ codec, width: 1280, height: 720 });
    expect(seconds * 1000).toBeGreaterThan(beforeStop - started - 500);
    expect(seconds * 1000).toBeLessThan(stopped - beforeStart + 500);
    expect(await coloursOf(path)).toEqual(['red', 'lime', 'blue']);
    expect(readdirSync(folder)).toEqual([`video.${extension}`]);
  });

  test('closing the page completes its video, and an older file lasts until then', async () => {
    const path = join(newFolder(), 'video.mp4');
    writeFileSync(path, 'older');
    const page = await open(filled('red'));
    await page.startRecording({ path });
    expect(readFileSync(path, 'utf8')).toBe('older');
    expect((await failureOf(page.startRecording({ path }))).message).toContain('Stop that first');
    await page.close();
    expect(await coloursOf(path)).toEqual(['red']);
    expect(await page.stopRecording()).toBe(path);
  });

  test('a page in the background is recorded to its last change, through a resize', async () => {
    const path = join(newFolder(), 'video.mp4');
    const page = await open(filled('red'));
    await vibe().newPage();
    await page.startRecording({ path });
    await page.setViewport({ width: 640, height: 360 });
    await page.evaluate('document.body.style.background = "blue"');
    await page.stopRecording();
    expect(await coloursOf(path)).toEqual(['red', 'blue']);
  });

  test('a page that closes itself cuts its video short, and the stop says so', async () => {
    const path = join(newFolder(), 'video.mp4');
    const opener = await open('');
    const page = await opener.waitForEvent('popup', { trigger: () => opener.evaluate('window.other = open(), 0') });
    await page.startRecording({ path });
    await page.waitForEvent('close', { trigger: () => opener.evaluate('other.close()') });
    expect((await failureOf(page.stopRecording())).message).toContain('its page was lost');
    expect(existsSync(path)).toBe(false);
  });

  test('says what is wrong before it records anything', async () => {
    const page = await open('');
    const folder = join(newFolder(), 'folder.mp4');
    mkdirSync(folder);
    expect((await failureOf(page.stopRecording())).message).toContain('no video is being recorded');
    expect((await failureOf(page.startRecording({ path: 'video.gif' }))).message).toContain('.mp4 or .webm');
    expect((await failureOf(page.startRecording({ path: folder }))).message).toContain('is a folder');
    expect((await failureOf(page.startRecording())).code).toBe('invalid argument');
  });

  test('quitting completes a video', async () => {
    const path = join(newFolder(), 'video.mp4');
    await (await open(filled('blue'))).startRecording({ path });
    await vibe().quit();
    expect(existsSync(path)).toBe(true);
    expect(await coloursOf(path)).toEqual(['blue']);
  });
});
