import { expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { devices } from 'playwright-core';
import { DEVICE_NAMES, deviceNamed } from '../../packages/protocol/device-list.ts';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { html } from '../support/site.ts';
import { POSITION, PROBE, permissionOf } from './probe.ts';

const script = join(useFolders()(), 'early.js');
writeFileSync(script, '\ufeffvar early = "yes" // no line end');
const { site, vibe, open } = useBrowser({
  device: 'Pixel 7',
  colorScheme: 'dark',
  reducedMotion: 'reduce',
  locale: 'de-DE',
  timezoneId: 'Asia/Tokyo',
  geolocation: { latitude: -33.86, longitude: 151.2 },
  permissions: ['notifications'],
  initScripts: [script],
});
const EVERYWHERE = {
  dark: true,
  calm: true,
  touch: true,
  language: 'de-DE',
  number: '1.234,5',
  zone: 'Asia/Tokyo',
  agent: expect.stringMatching(/Pixel 7.*Chrome\/\d+\.[\d.]+ Mobile/),
  init: 'yes',
};
const LAUNCHED = { ...EVERYWHERE, width: 412, scale: 2.625 };

async function expectLaunched(page, url) {
  await page.waitFor({ loadState: 'load' });
  expect(await page.evaluate('first')).toEqual(LAUNCHED);
  const { headers } = site.requestsFor(url)[0];
  expect(headers.get('user-agent')).toContain('Pixel 7');
  expect(headers.get('accept-language')).toStartWith('de-DE');
  expect(await page.evaluate(POSITION)).toEqual([-33.86, 151.2]);
}

test.each([
  ['the first page', () => vibe()],
  ['a new page', () => vibe().newPage()],
  ['an isolated page', () => vibe().newPage({ isolated: true })],
])('the settings are in force before the first load of %s', async (_, pageOf) => {
  const page = await pageOf();
  const url = site.serve(PROBE);
  await page.go(url);
  await expectLaunched(page, url);
  expect(await permissionOf(page, 'notifications')).toBe('granted');
});

test.each([
  ['window.open', (url) => `<button onclick="window.open('${url}')">Go</button>`, 'serve'],
  ['a link to another site', (url) => `<a href="${url}" target="_blank">Go</a>`, 'serveElsewhere'],
])('the settings are in force before the first load of a popup from %s', async (_, opener, serve) => {
  const url = site[serve](PROBE);
  const page = await open(opener(url));
  const [popup] = await Promise.all([page.waitForEvent('popup'), page.find('text=Go').click()]);
  await expectLaunched(popup, url);
});

test('a frame of another site has the settings, and follows a change', async () => {
  const page = await open(`<iframe src="${site.serveElsewhere(`${PROBE}<p>Inside</p>`)}"></iframe>`);
  const inside = await page.find('iframe >> p');
  expect(await inside.evaluate('first')).toMatchObject(EVERYWHERE);
  await page.emulate({ colorScheme: 'light' });
  expect(await inside.evaluate('look()')).toMatchObject({ dark: false, calm: true });
  await page.reload();
  expect(await inside.evaluate('first')).toMatchObject({ dark: false, calm: true });
});

test('a phone lays a desktop page out wide, and clicks and screenshots still fit', async () => {
  const page = await open(`<button style="margin:1500px 0 0 850px" onclick="document.title='hit'">Far</button>`);
  expect(
    await page.evaluate('[document.documentElement.clientWidth, matchMedia("(pointer: coarse)").matches]'),
  ).toEqual([980, true]);
  await page.find('button').click();
  expect(await page.title()).toBe('hit');
  await page.setViewport({ width: 400, height: 600 });
  expect(await page.evaluate('document.documentElement.clientWidth')).toBe(980);
  await page.go(site.serve(PROBE));
  expect((await page.screenshot()).readUInt32BE(16)).toBe(400 * 2.625);
});

test('emulate changes one running page, lasts across navigations, and can be reset', async () => {
  const page = await open(PROBE);
  await page.emulate({ device: 'desktop-chrome', viewport: { width: 900, height: 500 }, colorScheme: 'light' });
  await page.emulate({ locale: 'en-GB', timezoneId: 'America/Lima', geolocation: { latitude: 1, longitude: 2 } });
  const changed = {
    ...{ width: 900, scale: 1, dark: false, calm: true, touch: false, language: 'en-GB', number: '1,234.5' },
    ...{ zone: 'America/Lima', agent: expect.stringContaining('Windows'), init: 'yes' },
  };
  expect(await page.evaluate('look()')).toEqual(changed);
  await page.go(site.serveElsewhere(PROBE));
  expect(await page.evaluate('first')).toEqual(changed);
  expect(await page.evaluate(POSITION)).toEqual([1, 2]);
  expect(await vibe().evaluate('look()')).toEqual(LAUNCHED);
  await page.emulate({ reset: true });
  expect(await page.evaluate('look()')).toEqual(LAUNCHED);
});

test.each([
  [{ device: 'Nokia 3310' }, 'the devices are iPhone SE'],
  [{ timezoneId: 'Mars/Olympus' }, 'Europe/Berlin'],
  [{ locale: 'de_DE' }, 'de-DE'],
  [{ geolocation: { latitude: 91, longitude: 0 } }, 'latitude'],
  [{ userAgent: 'a\r\nX-Evil: 1' }, 'one line'],
  [{}, 'give reset, or some of device'],
])('emulate refuses %j', async (settings, words) => {
  const { code, message } = await failureOf(vibe().emulate(settings));
  expect(message).toContain(words);
  expect(code).toBe('invalid argument');
});

test('permissions are granted to one origin or to all, and taken back', async () => {
  const page = await vibe().newPage({ isolated: true });
  await page.grantPermissions(['camera'], { origin: `${site.origin}/any/path` });
  await page.grantPermissions([
    ...['microphone', 'clipboard-read', 'clipboard-write', 'midi', 'midi-sysex', 'background-sync', 'accelerometer'],
    ...['gyroscope', 'magnetometer', 'payment-handler', 'storage-access', 'local-fonts', 'screen-wake-lock'],
  ]);
  const states = () => Promise.all(['camera', 'clipboard-read'].map((name) => permissionOf(page, name)));
  await page.go(site.serveElsewhere(''));
  expect(await states()).toEqual(['prompt', 'granted']);
  await page.go(site.serve(''));
  expect(await states()).toEqual(['granted', 'granted']);
  await page.clearPermissions();
  expect(await states()).toEqual(['prompt', 'prompt']);
});

test('init scripts run in order with their arguments, whatever the page’s policy', async () => {
  const isolated = await vibe().newPage({ isolated: true });
  await vibe().addInitScript((word) => void Object.assign(window, { order: [word] }), '"</script>');
  await vibe().addInitScript('function second() { return 2 }\norder.push(second())');
  await isolated.addInitScript('order.push("own")');
  const strict = site.serve(() => html('', { headers: { 'content-security-policy': "default-src 'none'" } }));
  await isolated.go(strict);
  await vibe().go(strict);
  expect(await isolated.evaluate('order')).toEqual(['"</script>', 2, 'own']);
  expect(await vibe().evaluate('[order, second()]')).toEqual([['"</script>', 2], 2]);
  expect((await failureOf(vibe().addInitScript('let = ='))).message).toContain('SyntaxError');
});

test('each device has the size that Playwright gives its name', () => {
  const shape = ({ viewport, deviceScaleFactor, isMobile }) => ({ viewport, deviceScaleFactor, isMobile });
  for (const name of DEVICE_NAMES.flatMap((name) => (/^Desktop/.test(name) ? name : [name, `${name} landscape`]))) {
    expect([name, shape(deviceNamed(name))]).toEqual([name, shape(devices[name])]);
  }
});
