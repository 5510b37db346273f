import { expect, test } from 'bun:test';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, clicker, eventually, run } from '../support/clicker.ts';
import { BETA, CHANNELS, CHROME_ZIP, OLD, PAYLOAD, PLATFORM, productZip, STABLE, TOP, useMirrors } from './mirror.ts';
import { zipOf } from './zip.ts';

const newMirror = useMirrors();
const DRIVER_ZIP = `chromedriver-${PLATFORM}.zip`;

test('installs Stable and its chromedriver from the mirror, and prints their paths', async () => {
  const mirror = await newMirror();
  const { stdout, stderr, code } = await mirror.install();
  expect(code).toBe(0);
  expect(stdout).toContain(`Browser: ${mirror.pathOf('chrome')}\nChromedriver: ${mirror.pathOf('chromedriver')}\n`);
  expect(mirror.requests.map(({ path }) => path)).toEqual([
    `/cft/${CHANNELS}`,
    `/cft/${STABLE}/${PLATFORM}/${CHROME_ZIP}`,
    `/cft/${STABLE}/${PLATFORM}/${DRIVER_ZIP}`,
  ]);
  expect((await run([mirror.pathOf('chrome')])).stdout).toContain(STABLE);
  expect(readdirSync(mirror.root)).toEqual([STABLE]);
  expect(stderr).toContain(`Downloading chrome ${STABLE}: 100% of 0.4 MB\n`);
  expect(stderr.trim().split('\n').length).toBeLessThanOrEqual(12);
  expect(stderr).not.toContain('\u001b');

  const again = await mirror.install(['--json', '--quiet']);
  const paths = { browser: mirror.pathOf('chrome'), chromedriver: mirror.pathOf('chromedriver') };
  expect(JSON.parse(again.stdout)).toEqual({ version: STABLE, platform: PLATFORM, ...paths, changed: false });
  expect(mirror.requestsFor(CHROME_ZIP)).toHaveLength(1);
  expect(JSON.parse((await clicker(['paths', '--json'], mirror)).stdout)).toMatchObject(paths);
});

test('draws a bar on a terminal', async () => {
  const mirror = await newMirror();
  let screen = '';
  const terminal = { data: (_, bytes) => (screen += Buffer.from(bytes)) };
  const child = Bun.spawn([BINARY, 'install'], { env: { ...process.env, ...mirror.env, TERM: 'xterm' }, terminal });
  expect(await child.exited).toBe(0);
  await eventually(() => screen.includes('Chromedriver:'));
  expect(screen).toMatch(/Downloading chrome [\d.]+ \[={20}\] 100% of 0\.4 MB/);
  child.terminal.close();
});

test('installs a channel or an exact version, and says when launches will use another', async () => {
  const mirror = await newMirror();
  expect((await mirror.install(['Beta', '--quiet'])).stderr).toBe('');
  expect((await mirror.install([OLD])).stderr).toContain(`Launches will use ${mirror.pathOf('chrome', BETA)}`);
  expect(mirror.versions()).toEqual([BETA, OLD]);
  const asked = mirror.requests.length;
  expect((await mirror.install([OLD])).code).toBe(0);
  expect(mirror.requests).toHaveLength(asked);
  expect(await mirror.install(['1.2.3.4'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no release 1.2.3.4'),
  });
});

test.each([[['152']], [['../x']], [['--list', 'beta']], [['--list', '--prune']], [['beta', '--from', 'a.zip']]])(
  'install %j is wrong usage',
  async (args) => {
    const mirror = await newMirror();
    const { code, stdout } = await mirror.install([...args, '--json']);
    expect([code, JSON.parse(stdout).error.code, mirror.requests]).toEqual([2, 'invalid argument', []]);
  },
);

test('VIBIUM_SKIP_BROWSER_DOWNLOAD=1 exits 0 with a message, and asks nothing', async () => {
  const mirror = await newMirror();
  const { code, stdout } = await mirror.install([], { VIBIUM_SKIP_BROWSER_DOWNLOAD: '1' });
  expect([code, mirror.requests, existsSync(mirror.cache)]).toEqual([0, [], false]);
  expect(stdout).toContain('VIBIUM_SKIP_BROWSER_DOWNLOAD');
});

test('a chromedriver that cannot be had is a warning, and the next install adds it', async () => {
  const mirror = await newMirror();
  mirror.overrides.set(DRIVER_ZIP, (_, response) => response.writeHead(404).end());
  const { code, stdout, stderr } = await mirror.install(['--json']);
  expect([code, JSON.parse(stdout).chromedriver, existsSync(mirror.pathOf('chrome'))]).toEqual([0, null, true]);
  expect(stderr).toMatch(/chromedriver was not installed.*404/);
  mirror.overrides.clear();
  expect(JSON.parse((await mirror.install(['--json'])).stdout).chromedriver).toBe(mirror.pathOf('chromedriver'));
  expect(mirror.requestsFor(CHROME_ZIP)).toHaveLength(1);
});

test('a platform that the manifest lacks gets the alternatives', async () => {
  const { code, stderr } = await (await newMirror({ stablePlatforms: ['win32'] })).install();
  expect(code).toBe(1);
  expect(stderr).toContain(`${STABLE} has no chrome for ${PLATFORM}. Run \`clicker install beta\` for ${BETA}`);
  expect(stderr).toContain('VIBIUM_BROWSER_PATH');
});

test('with no network a good cached browser is a success, unless another channel is asked for', async () => {
  const mirror = await newMirror();
  await mirror.install();
  mirror.stop();
  for (const args of [[], ['stable'], [STABLE]])
    expect(await mirror.install(args)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(mirror.pathOf('chrome')),
    });
  writeFileSync(join(mirror.root, STABLE, `chromedriver-${PLATFORM}`, 'resources.pak'), '');
  expect((await mirror.install([STABLE])).stdout).toContain('Chromedriver: not installed');
  expect(await mirror.install(['beta'])).toMatchObject({ code: 1, stderr: expect.stringContaining('--from <zip>') });
});

test.each([
  ['a missing file', (mirror) => rmSync(mirror.payload)],
  ['changed bytes of the same size', (mirror) => writeFileSync(mirror.payload, Buffer.alloc(PAYLOAD.length))],
  ['a lost executable bit', (mirror) => chmodSync(mirror.pathOf('chrome'), 0o644)],
  ['no receipt', (mirror) => rmSync(join(mirror.root, STABLE, TOP, '.vibium-receipt.json'))],
])('an install with %s is listed as damaged, and repaired', async (_, damage) => {
  const mirror = await newMirror();
  await mirror.install();
  damage(mirror);
  expect((await mirror.install(['--list'])).stdout).toMatch(/ chrome +damaged: /);
  expect(await mirror.install()).toMatchObject({ code: 0, stderr: expect.stringContaining('Repairing chrome') });
  expect(readFileSync(mirror.payload).equals(PAYLOAD)).toBe(true);
  expect((await mirror.install(['--list'])).stdout).not.toContain('damaged');
});

test('--prune keeps the versions that launches use, or the one that is named', async () => {
  const mirror = await newMirror();
  for (const args of [[OLD], [], ['beta', '--headless-shell']]) await mirror.install(args);
  const { installed } = JSON.parse((await mirror.install(['--list', '--json'])).stdout);
  expect(installed.filter(({ product }) => product !== 'chromedriver').map(({ path }) => path)).toEqual([
    mirror.pathOf('chrome-headless-shell', BETA),
    mirror.pathOf('chrome'),
    mirror.pathOf('chrome', OLD),
  ]);
  expect(JSON.parse((await mirror.install(['--prune', '--json'])).stdout)).toEqual({ removed: [OLD] });
  expect((await mirror.install(['stable', '--prune'])).stdout).toContain(`Removed ${BETA}.`);
  expect(readdirSync(mirror.root)).toEqual([STABLE]);
});

test('--from installs a zip with no network, and learns its version', async () => {
  const mirror = await newMirror();
  const zip = join(mirror.folder, 'any name.zip');
  const from = (bytes, args = []) => {
    writeFileSync(zip, bytes);
    return mirror.install([...args, '--from', zip], { VIBIUM_SKIP_BROWSER_DOWNLOAD: '1' });
  };
  expect((await from(productZip('chromedriver', OLD))).stderr).toContain('Install the browser of that version first');
  expect((await from(productZip('chrome', OLD))).stdout).toContain(mirror.pathOf('chrome', OLD));
  expect((await from(productZip('chromedriver', OLD))).stdout).toContain(mirror.pathOf('chromedriver', OLD));
  expect((await from(productZip('chrome', OLD), [BETA])).stderr).toContain(`holds chrome ${OLD}`);
  const mute = productZip('chrome', BETA, { script: 'exit 127' });
  expect(await from(mute)).toMatchObject({ code: 1, stderr: expect.stringContaining('install <version> --from') });
  expect((await from(mute, [BETA])).code).toBe(0);
  expect((await from(zipOf([{ name: 'chrome-win32/chrome.exe' }]))).stderr).toContain(`a zip for ${PLATFORM}`);
  expect((await mirror.install(['--from', `${zip}.gone`])).stderr).toContain('there is no such file');
  expect([mirror.versions(), mirror.requests]).toEqual([[BETA, OLD], []]);
});

test('--with-deps hands the zip’s own list to apt-get on Linux, and reports its failure', async () => {
  const mirror = await newMirror();
  const bin = join(mirror.folder, 'bin');
  mkdirSync(bin);
  const withDeps = (env = {}) => mirror.install(['--with-deps', '--json'], { PATH: bin, ...env });
  if (process.platform !== 'linux') return expect((await withDeps()).code).toBe(0);
  expect([JSON.parse((await withDeps()).stdout).error.message, mirror.requests]).toEqual([
    expect.stringContaining('needs apt-get'),
    [],
  ]);

  writeFileSync(join(bin, 'sudo'), '#!/bin/sh\nshift 2\nexec "$@"', { mode: 0o755 });
  writeFileSync(join(bin, 'apt-get'), '#!/bin/sh\nprintf "<%s>" "$@"\nexit $APT_CODE', { mode: 0o755 });
  const { stdout, stderr } = await withDeps({ APT_CODE: '0' });
  expect(JSON.parse(stdout).version).toBe(STABLE);
  expect(stderr).toMatch(/<update>.*<satisfy>.*<libnss3 \(>= 2:3.35\), libgtk-3-0 \(>= 3.9.10\) \| libgtk-4-1>/);
  expect(await withDeps({ APT_CODE: '100' })).toMatchObject({ code: 1, stdout: expect.stringContaining('code 100') });
});
