import { expect, test } from 'bun:test';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { failureOf, useBrowser } from '../support/browser.ts';
import { clicker } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { usePlaces } from '../support/processes.ts';

const { site, open, vibe } = useBrowser({ browser: 'firefox' });
const newPlace = usePlaces();

test('a script fills a form in a frame of another site, and the server gets it', async () => {
  site.serve('<h1>Thanks</h1>', '/sent');
  const form = site.serveElsewhere(`<form action=/sent><input name=a><textarea name=b></textarea>
    <label><input type=checkbox name=c>Agree</label><button>Send</button></form>`);
  const page = await open(`<iframe src="${form}"></iframe>`);
  expect(await page.evaluate('navigator.userAgent')).toContain('Firefox');
  await page.find('iframe >> input').type('Typed!');
  await page.find('iframe >> textarea').fill('Two\nlines ✓');
  await page.find('iframe >> label=Agree').check();
  await page.find('iframe >> text=Send').click();
  expect(await page.find('iframe >> h1').text()).toBe('Thanks');
  const sent = new URLSearchParams(site.requestsFor('/sent')[0].search);
  expect(Object.fromEntries(sent)).toEqual({ a: 'Typed!', b: 'Two\r\nlines ✓', c: 'on' });
});

test('what Firefox cannot do fails, and says so', async () => {
  expect(await failureOf(vibe().keyboard.press('CapsLock'))).toMatchObject({
    code: 'unsupported operation',
    message: expect.stringContaining('not supported by Firefox'),
  });
  const page = await open('<p draggable=true>Card</p><h1>Bin</h1>');
  expect((await failureOf(page.find('p').dragTo('h1'))).message).toContain('not supported by Firefox');
});

test('Firefox and its profile go when the binary is killed', async () => {
  const place = newPlace();
  await using mcp = await startMcp(['--browser', 'firefox'], { env: place.env });
  expect(await mcp.ok('navigate', { url: site.serve('<title>Fox</title>') })).toContain('Fox');
  await place.watch(mcp.pid);
  process.kill(mcp.pid, 'SIGKILL');
  await place.expectNothing();
});

test('a browser that is asked for by name is that install, and no other takes its place', async () => {
  const { folder } = newPlace();
  const env = { PATH: folder };
  const missing = await clicker(['launch-test', '--headless', '--browser', 'edge'], { env });
  expect(missing.stderr).toContain('Microsoft Edge was not found');
  for (const [name, command] of Object.entries({ edge: 'microsoft-edge', chrome: 'google-chrome' })) {
    writeFileSync(join(folder, command), `#!/bin/sh\necho "I am ${command}" >&2\n`);
    chmodSync(join(folder, command), 0o755);
    const { stderr } = await clicker(['launch-test', '--headless', '--browser', name], { env });
    expect(stderr).toContain(`I am ${command}`);
  }
});

test.each([
  ['a script makes draggable as it is pressed', '<p id=from onpointerdown="this.draggable = true">Card</p>'],
  ['is a link', '<a id=from href=/card>Card</a>'],
])('the drag of what %s fails, since nothing would be dropped', async (_, source) => {
  const page = await open(
    `${source}<h1 ondragover="return false" ondrop="this.textContent = 'Full'; return false">Bin</h1>`,
  );
  expect((await failureOf(page.find('#from').dragTo('h1'))).message).toContain('not supported by Firefox');
  expect(await page.find('h1').text()).toBe('Bin');
});
