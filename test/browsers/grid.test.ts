import { expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browser } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { eventually, useFolders } from '../support/clicker.ts';
import { startSite } from '../support/site.ts';
import { capabilities, START_MS, useGrid } from './grid.ts';

const grid = useGrid();
const site = startSite();
const newFolder = useFolders();

test(
  'a script fills a form and uploads a file on Selenium Grid, and its session is deleted',
  async () => {
    const folder = newFolder();
    const file = join(folder, 'my notes.txt');
    writeFileSync(file, 'as it was sent');
    const named = { ...capabilities, 'se:name': 'smoke' };
    await using vibe = await browser.launch({ remote: grid.url, headless: true, capabilities: named });
    expect(await grid.sessions()).toEqual([{ node: grid.url, name: 'smoke' }]);

    site.serve('<h1>Thanks</h1>', '/sent');
    await vibe.go(
      site.serve(`<form action=/sent method=post enctype=multipart/form-data>
        <input name=a><input name=b><input type=file name=c><button>Send</button></form>
        <input id=folder type=file webkitdirectory>`),
    );
    await vibe.find('[name=a]').type('Typed!');
    await vibe.find('[name=b]').fill('Filled ✓');
    await vibe.find('[name=c]').setFiles([file]);
    // The browser must have a copy of its own, as one on another machine would.
    writeFileSync(file, 'changed afterwards');
    expect((await failureOf(vibe.find('#folder').setFiles([folder]))).message).toContain('no folders');
    await vibe.find('text=Send').click();
    expect(await vibe.find('h1').text()).toBe('Thanks');
    const [{ body }] = site.requestsFor('/sent');
    for (const part of ['Typed!', 'Filled ✓', 'filename="my notes.txt"', 'as it was sent'])
      expect(body).toContain(part);

    await vibe.quit();
    await eventually(async () => (await grid.sessions()).length === 0);
  },
  START_MS,
);
