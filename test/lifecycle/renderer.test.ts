import { expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browser, PageCrashedError } from 'vibium';
import { findBrowser } from '../../packages/clicker/browser/installed/find.ts';
import { failureOf } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { html, startSite } from '../support/site.ts';

const site = startSite();
const newFolder = useFolders();

test.skipIf(process.platform !== 'linux')('a renderer that runs out of file descriptors has crashed', async () => {
  const executablePath = join(newFolder(), 'chrome');
  writeFileSync(executablePath, `#!/bin/sh\nulimit -n 600\nexec '${await findBrowser(undefined)}' "$@"`, {
    mode: 0o755,
  });
  const vibe = await browser.launch({ headless: true, executablePath });
  try {
    const url = site.serve(() => html('Unread', { headers: { 'cache-control': 'no-store' } }));
    const page = await vibe.newPage();
    await page.go(url);
    // Each response holds a descriptor until it is read.
    const hoard = () => page.evaluate(`(window.kept ??= []).push(await fetch('').catch(() => {}))`);
    const error = await failureOf(
      (async () => {
        for (let count = 0; count < 2000; count++) await hoard();
      })(),
    );
    expect(error).toBeInstanceOf(PageCrashedError);
    expect((await vibe.go(site.serve('<title>Well</title>'))).title).toBe('Well');
  } finally {
    await vibe.quit();
  }
});
