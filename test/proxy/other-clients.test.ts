import { expect, test } from 'bun:test';
import puppeteer from 'puppeteer-core';
import { BINARY, ROOT, run } from '../support/clicker.ts';
import { freePort, useServe } from '../support/serve.ts';
import { startSite } from '../support/site.ts';

const site = startSite();
const server = await useServe();
const form = site.serve(`<title>Form</title><h1 class="top">Hello</h1>
  <input><button onclick="document.title = document.querySelector('input').value">Save</button>`);

test('puppeteer-core drives a browser through the proxy', async () => {
  const browser = await puppeteer.connect({ browserWSEndpoint: `${server.url}/session`, protocol: 'webDriverBiDi' });
  expect(await browser.pages()).toHaveLength(1);
  const page = await browser.newPage();
  expect((await page.goto(form)).status()).toBe(200);
  await page.type('input', 'Ada');
  await page.click('button');
  expect(await page.title()).toBe('Ada');

  const logged = new Promise((resolve) => page.once('console', resolve));
  page.once('dialog', (dialog) => dialog.accept('Grace'));
  await page.evaluate('console.log(prompt())');
  expect((await logged).text()).toBe('Grace');
  expect(Buffer.from(await page.screenshot()).toString('latin1', 1, 4)).toBe('PNG');

  await page.setRequestInterception(true);
  page.on('request', (request) => request.respond({ contentType: 'text/html', body: '<title>Made up</title>' }));
  await page.goto(`${site.origin}/intercepted`);
  expect([await page.title(), site.requestsFor('/intercepted')]).toEqual(['Made up', []]);
  await browser.close();
});

test.each(['browser', 'browserSync'])('%s of the published vibium 0.1.2 drives our binary', async (api) => {
  const script = `(async () => {
    const vibe = await require('vibium-0.1.2').${api}.launch({ headless: true, port: ${freePort()} });
    await vibe.go(${JSON.stringify(form)});
    const heading = await vibe.find('h1');
    await (await vibe.find('input')).type('Ada');
    await (await vibe.find('button')).click();
    console.log(JSON.stringify({
      tag: heading.info.tag,
      text: await heading.text(),
      attribute: await heading.getAttribute('class'),
      title: await vibe.evaluate('return document.title'),
      image: (await vibe.screenshot()).toString('latin1', 1, 4),
    }));
    await vibe.quit();
    process.exit();
  })()`;
  const { stdout, stderr, code } = await run(['node', '-'], {
    cwd: ROOT,
    env: { CLICKER_PATH: BINARY },
    stdin: script,
  });
  expect({ stderr, code }).toEqual({ stderr: '', code: 0 });
  expect(JSON.parse(stdout)).toEqual({ tag: 'h1', text: 'Hello', attribute: 'top', title: 'Ada', image: 'PNG' });
});
