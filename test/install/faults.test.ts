import { expect, test } from 'bun:test';
import { existsSync, mkdirSync, readdirSync, readFileSync, readlinkSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, eventually, run } from '../support/clicker.ts';
import { CHANNELS, CHROME_ZIP, PAYLOAD, productZip, STABLE, sendFile, TOP, useMirrors } from './mirror.ts';
import { zipOf } from './zip.ts';

const newMirror = useMirrors();
const GOOD = productZip('chrome', STABLE);
const LOGIN_PAGE = '<!doctype html><title>Sign in to the guest network</title>';

const partialOf = (mirror) => join(mirror.root, '.incomplete', 'downloads', `${STABLE}-${CHROME_ZIP}`);
const hasSaved = (mirror, bytes) =>
  eventually(() => statSync(partialOf(mirror), { throwIfNoEntry: false })?.size >= bytes);
const rangesOf = (mirror) => mirror.requestsFor(CHROME_ZIP).map(({ headers }) => headers.range);
const start = (mirror) => Bun.spawn([BINARY, 'install'], { env: { ...process.env, ...mirror.env }, stderr: 'pipe' });

async function expectInstalls(mirror, args = []) {
  expect(await mirror.install(args)).toMatchObject({ code: 0 });
  expect(readFileSync(mirror.payload).equals(PAYLOAD)).toBe(true);
  expect(readdirSync(mirror.root)).toEqual([STABLE]);
}

test('resumes a download that drops more often than it would retry a failure', async () => {
  const mirror = await newMirror();
  mirror.overrides.set(CHROME_ZIP, async (request, response, body, earlier) => {
    if (earlier === 5) return sendFile(request, response, body);
    sendFile(request, response, body, 1000);
    await hasSaved(mirror, (earlier + 1) * 1000);
    request.socket.destroy();
  });
  await expectInstalls(mirror);
  expect(rangesOf(mirror)).toEqual([undefined, ...[1, 2, 3, 4, 5].map((count) => `bytes=${count}000-`)]);
  expect(mirror.requestsFor(CHROME_ZIP)[1].headers['if-range']).toBe('"one"');
});

test.each([
  ['the server ignores ranges', GOOD.subarray(0, 5000), (_, response, body) => response.end(body)],
  ['what was saved is wrong', Buffer.alloc(5000), sendFile],
  ['what was saved is too long', Buffer.alloc(GOOD.length + 1), sendFile],
  ['all was saved', GOOD, sendFile],
])('recovers from an earlier download when %s', async (_, saved, answer) => {
  const mirror = await newMirror();
  await Bun.write(partialOf(mirror), saved);
  mirror.overrides.set(CHROME_ZIP, (request, response, body) => answer(request, response, body));
  await expectInstalls(mirror);
  expect(rangesOf(mirror)[0]).toBe(`bytes=${saved.length}-`);
});

test('retries a server’s error, for the manifest and the archive', async () => {
  const mirror = await newMirror();
  for (const name of [CHANNELS, CHROME_ZIP])
    mirror.overrides.set(name, (_, response, body, earlier) =>
      earlier ? response.end(body) : response.writeHead(503).end(),
    );
  await expectInstalls(mirror);
});

test('gives up on silence, and the next install goes on from there', async () => {
  const mirror = await newMirror();
  await Bun.write(partialOf(mirror), GOOD.subarray(0, 1000));
  const headers = { 'content-range': `bytes 1000-${GOOD.length - 1}/${GOOD.length}` };
  // It falls silent by turns before and after its headers.
  mirror.overrides.set(
    CHROME_ZIP,
    (_, response, __, earlier) => earlier % 2 && response.writeHead(206, headers).flushHeaders(),
  );
  const { code, stderr } = await mirror.install(['--timeout', '500ms']);
  expect([code, mirror.versions()]).toEqual([1, []]);
  expect(stderr).toContain('the server was silent for 500ms');
  mirror.overrides.clear();
  await expectInstalls(mirror);
  expect(rangesOf(mirror).at(-1)).toBe('bytes=1000-');
});

test('a download may take longer than the timeout', async () => {
  const mirror = await newMirror();
  mirror.overrides.set(CHROME_ZIP, async (_, response, body) => {
    for (let at = 0; at < body.length; at += 10_000) {
      response.write(body.subarray(at, at + 10_000));
      await Bun.sleep(100);
    }
    response.end();
  });
  await expectInstalls(mirror, ['--timeout', '3s']);
  expect(rangesOf(mirror)).toEqual([undefined]);
});

test('a kill leaves no version and no lock, and the next install resumes', async () => {
  const mirror = await newMirror();
  mirror.overrides.set(CHROME_ZIP, (request, response, body) => sendFile(request, response, body, 200_000));
  const child = start(mirror);
  await hasSaved(mirror, 200_000);
  child.kill('SIGKILL');
  await child.exited;
  expect(mirror.versions()).toEqual([]);
  mirror.overrides.clear();
  await expectInstalls(mirror);
  expect(rangesOf(mirror)).toEqual([undefined, 'bytes=200000-']);
});

test('of two installs at once, one downloads and the other waits for it', async () => {
  const mirror = await newMirror();
  const held = Promise.withResolvers();
  mirror.overrides.set(CHROME_ZIP, (_, response, body) => held.promise.then(() => response.end(body)));
  const children = [start(mirror), start(mirror)];
  for (const { stderr } of children) {
    stderr.pipeTo(
      new WritableStream({
        write: (bytes) => void (Buffer.from(bytes).includes('Waiting for another') && held.resolve()),
      }),
    );
  }
  expect(await Promise.all(children.map(({ exited }) => exited))).toEqual([0, 0]);
  await expectInstalls(mirror);
  expect(mirror.requestsFor(CHROME_ZIP)).toHaveLength(1);
});

test.each([
  ['downloading', 100, GOOD],
  [
    'unpacking',
    2000,
    productZip('chrome', STABLE, { extra: [{ name: `${TOP}/big`, data: Buffer.alloc(4e6), deflate: true }] }),
  ],
])('running out of room while %s names the cause, and leaves nothing', async (_, blocks, zip) => {
  const mirror = await newMirror();
  mirror.overrides.set(CHROME_ZIP, zip);
  const { code, stderr } = await run(
    ['sh', '-c', `trap '' XFSZ; ulimit -f ${blocks}; exec "$0" install`, BINARY],
    mirror,
  );
  expect([code, readdirSync(mirror.root)]).toEqual([1, []]);
  expect(stderr).toContain('free some disk space');
});

test('a cache that cannot be written to names the variable that moves it', async () => {
  const mirror = await newMirror();
  writeFileSync(mirror.cache, '');
  expect(await mirror.install()).toMatchObject({ code: 1, stderr: expect.stringContaining('VIBIUM_CACHE_DIR') });
});

const withEntries = (...extra) => productZip('chrome', STABLE, { extra });

test.each([
  ['a web page for the manifest', CHANNELS, LOGIN_PAGE, /not a Chrome for Testing manifest.*Sign in/],
  ['a version that is a path', CHANNELS, '{"channels":{"Stable":{"version":"../x","downloads":{}}}}', /not a Chrome/],
  ['a web page for the zip', CHROME_ZIP, LOGIN_PAGE, /a web page, not a zip.*Sign in/],
  ['a truncated zip', CHROME_ZIP, GOOD.subarray(0, 300_000), /cut short/],
  ['changed bytes', CHROME_ZIP, Buffer.from(GOOD).fill(0, 9000, 9100), /resources.pak has a wrong checksum/],
  [
    'a broken compressed stream',
    CHROME_ZIP,
    Buffer.from(GOOD).fill(255, GOOD.indexOf('deb.deps') + 8, GOOD.indexOf('deb.deps') + 20),
    /corrupt/,
  ],
  ['a zip with no browser', CHROME_ZIP, zipOf([{ name: `${TOP}/ABOUT` }]), /it has no /],
  ['an entry twice', CHROME_ZIP, withEntries({ name: `${TOP}/resources.pak`, link: 'deb.deps' }), /twice/],
])('%s fails, and leaves nothing', async (_, name, body, message) => {
  const mirror = await newMirror();
  mirror.overrides.set(name, body);
  const { code, stderr } = await mirror.install();
  expect([code, existsSync(mirror.root) ? readdirSync(mirror.root) : []]).toEqual([1, []]);
  expect(stderr).toMatch(message);
});

test.each([
  ['a path with ..', (outside) => [{ name: `${TOP}/${'../'.repeat(7)}outside/file`, data: outside }]],
  ['an absolute path', (outside) => [{ name: `${outside}/file` }]],
  ['a link that leads out', (outside) => [{ name: `${TOP}/out`, link: outside }]],
  ['a file through a link', (outside) => [{ name: `${TOP}/out`, link: outside }, { name: `${TOP}/out/new/file` }]],
  [
    'a file over a link',
    (outside) => [
      { name: `${TOP}/out`, link: `${outside}/file` },
      { name: `${TOP}/./out`, data: 'x' },
    ],
  ],
  ['a receipt that is a link', (outside) => [{ name: `${TOP}/.vibium-receipt.json`, link: `${outside}/file` }]],
  [
    'a chain of links',
    () => [
      { name: `${TOP}/here`, link: '.' },
      { name: `${TOP}/up`, link: 'here/..' },
    ],
  ],
])('a zip with %s is refused, and nothing is written outside', async (_, entries) => {
  const mirror = await newMirror();
  const outside = join(mirror.folder, 'outside');
  mkdirSync(outside);
  mirror.overrides.set(CHROME_ZIP, withEntries(...entries(outside)));
  const { code } = await mirror.install();
  expect([code, readdirSync(outside), readdirSync(mirror.root)]).toEqual([1, [], []]);
});

test('links like those of the macOS app survive, with the executable bits', async () => {
  const mirror = await newMirror();
  mirror.overrides.set(
    CHROME_ZIP,
    withEntries(
      { name: `${TOP}/A Framework/Helpers`, link: 'Versions/Current/Helpers' },
      { name: `${TOP}/A Framework/Versions/Current`, link: STABLE },
      { name: `${TOP}/A Framework/Versions/${STABLE}/Helpers/handler`, data: 'x', mode: 0o755 },
    ),
  );
  await expectInstalls(mirror);
  const helpers = join(mirror.root, STABLE, TOP, 'A Framework', 'Helpers');
  expect(readlinkSync(helpers)).toBe('Versions/Current/Helpers');
  expect([join(helpers, 'handler'), mirror.payload].map((path) => statSync(path).mode & 0o100)).toEqual([0o100, 0]);
  expect((await mirror.install(['--list'])).stdout).not.toContain('damaged');
});
