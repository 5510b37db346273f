import { afterAll, describe, expect, test } from 'bun:test';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ActionError, InvalidArgumentError, TimeoutError } from 'vibium';
import { attachment, partial, rawServer } from '../support/answers.ts';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';

const { site, open, vibe } = useBrowser();
const newFolder = useFolders();

describe('uploads', () => {
  const file = (name, text = name) => {
    const path = join(newFolder(), name);
    writeFileSync(path, text);
    return path;
  };
  const REPORT = `onchange="document.title = [...this.files].map((file) => file.name)"`;

  test('the server gets the files of an input', async () => {
    const url = site.serve('ok');
    const page = await open(
      `<form method=post enctype=multipart/form-data action="${url}"><input type=file name=f multiple><button>go</button></form>`,
    );
    await page.find('input').setFiles([file('é one.txt', 'first body'), file('two.txt', 'second body')]);
    await page.find('button').click();
    expect(site.requestsFor(url)[0].body).toMatch(/é one.txt.*first body.*two.txt.*second body/s);
  });

  test.each([
    ['a hidden input', `<input id=x type=file hidden ${REPORT}>`],
    ['a label', `<label id=x>Pick<input type=file hidden ${REPORT}></label>`],
    ['a button', `<button id=x onclick="f.click()">Pick</button><input id=f type=file hidden ${REPORT}>`],
    [
      'an input that is in no document',
      `<template><input type=file ${REPORT}></template>
      <button id=x onclick="document.importNode(document.querySelector('template').content.firstChild).click()">Pick</button>`,
    ],
  ])('through %s, in the page and in a frame of another site', async (_, markup) => {
    const page = await open(`${markup}<iframe src="${site.serveElsewhere(markup)}"></iframe>`);
    for (const selector of ['#x', 'iframe >> #x']) {
      await page.find(selector).setFiles(file('a.txt'));
      expect(await page.find(selector).evaluate(() => document.title)).toBe('a.txt');
    }
  });

  test('files are replaced, and cleared by an empty list', async () => {
    const page = await open(`<input type=file multiple ${REPORT}>`);
    for (const names of [['a.txt', 'b.txt'], ['c.txt'], []]) {
      await page.find('input').setFiles(names.map((name) => file(name)));
      expect(await page.title()).toBe(names.join());
    }
  });

  test('a chooser is awaited or handled, in the page and in a frame of another site', async () => {
    const markup = `<input type=file multiple ${REPORT}>`;
    const page = await open(`${markup}<iframe src="${site.serveElsewhere(markup)}"></iframe>`);
    for (const selector of ['input', 'iframe >> input']) {
      const chooser = await page.waitForEvent('filechooser', {
        trigger: () => page.find(selector).click(),
        timeout: 10_000,
      });
      expect(chooser.isMultiple()).toBe(true);
      await chooser.setFiles([file('a.txt'), file('b.txt')]);
      expect(await page.find(selector).evaluate(() => document.title)).toBe('a.txt,b.txt');
    }
    page.on('filechooser', (chooser) => chooser.setFiles(file('c.txt')));
    await page.find('input').click();
    await page.waitFor(() => document.title === 'c.txt');
  });

  test('a folder goes to an input that asks for one', async () => {
    const page = await open(`<input type=file webkitdirectory ${REPORT}>`);
    await page.find('input').setFiles(dirname(file('inside.txt')));
    expect(await page.title()).toBe('inside.txt');
    expect((await failureOf(page.find('input').setFiles(file('a.txt')))).message).toContain('takes a folder');
  });

  test('what cannot be uploaded is refused, and the page sees nothing', async () => {
    const page = await open(`<input id=one type=file ${REPORT}><input id=off type=file disabled ${REPORT}>
      <button onclick="one.click()">Pick</button><p>text`);
    const refusal = (selector, files, options?) => failureOf(page.find(selector).setFiles(files, options));
    expect(await refusal('#one', join(newFolder(), 'missing'))).toBeInstanceOf(InvalidArgumentError);
    expect((await refusal('#one', newFolder())).message).toContain('is a folder');
    for (const selector of ['#one', 'button'])
      expect((await refusal(selector, [file('a'), file('b')])).message).toMatch(/one file/);
    expect((await refusal('#off', file('a'), { timeout: 500 })).message).toContain('disabled');
    expect((await refusal('p', file('a'))).message).toContain('no file chooser opened');
    expect(await page.title()).toBe('');
  });
});

describe('downloads', () => {
  const folders = new Set<string>();
  afterAll(() => {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  });
  const downloadOf = (page, selector = 'a') =>
    page.waitForEvent('download', { trigger: () => page.find(selector).click(), timeout: 10_000 });
  async function saved(download) {
    const path = await download.path({ timeout: 10_000 });
    folders.add(dirname(path));
    return [basename(path), readFileSync(path, 'utf8')];
  }

  test.each([
    ['an attachment', (to) => `<a href="${to}">get</a>`, 'a'],
    ['a new tab', (to) => `<a target=_blank href="${to}">get</a>`, 'a'],
    ['window.open', (to) => `<button onclick="window.open('${to}')">get</button>`, 'button'],
    ['a form', (to) => `<form method=post action="${to}"><button>get</button></form>`, 'button'],
    ['a frame', (to) => `<iframe src="${site.serveElsewhere(`<a href="${to}">get</a>`)}"></iframe>`, 'iframe >> a'],
  ])('one through %s has its name, URL and bytes', async (kind, markup, selector) => {
    const name = `é ${kind}.csv`;
    const url = site.serve(attachment(name, kind));
    const download = await downloadOf(await open(markup(url)), selector);
    expect([download.suggestedFilename(), download.url()]).toEqual([name, url]);
    expect(await saved(download)).toEqual([name, kind]);
  });

  test('several of one name, made by a script at once, are all kept', async () => {
    const page = await open(`<button onclick="for (const text of 'abc')
      Object.assign(document.createElement('a'), { download: 'same.txt', href: window.URL.createObjectURL(new Blob([text])) }).click()">get</button>`);
    const downloads = [];
    const all = Promise.withResolvers();
    page.on('download', (download) => downloads.push(download) === 3 && all.resolve(downloads));
    await page.find('button').click();
    const files = await Promise.all((await all.promise).map(saved));
    expect(files.map(([name]) => name).sort()).toEqual(['same (1).txt', 'same (2).txt', 'same.txt']);
    expect(files.map(([, text]) => text).sort()).toEqual(['a', 'b', 'c']);
  });

  test('one of an isolated page outlives that page, and can be copied', async () => {
    const page = await vibe().newPage({ isolated: true });
    const rest = Promise.withResolvers<string>();
    const url = site.serve(
      partial('x'.repeat(2000), () => rest.promise, { 'content-disposition': 'attachment; filename=late.txt' }),
    );
    await page.go(site.serve(`<a href="${url}">get</a>`));
    const download = await downloadOf(page);
    expect(await failureOf(download.path({ timeout: 200 }))).toBeInstanceOf(TimeoutError);
    await page.close();
    rest.resolve('end');
    expect((await saved(download))[1]).toEndWith('xend');
    const copy = join(newFolder(), 'deep', 'copy.txt');
    await download.saveAs(copy);
    expect(readFileSync(copy, 'utf8')).toHaveLength(2003);
    expect(await failureOf(download.saveAs(newFolder()))).toBeInstanceOf(InvalidArgumentError);
  });

  test('one that breaks off fails', async () => {
    using server = rawServer(
      `HTTP/1.1 200 OK\r\nContent-Length: 99999\r\nContent-Disposition: attachment; filename=cut.bin\r\n\r\n${'x'.repeat(3000)}`,
    );
    const download = await downloadOf(await open(`<a href="${server.url}">get</a>`));
    expect(await failureOf(download.path({ timeout: 10_000 }))).toBeInstanceOf(ActionError);
  });
});
