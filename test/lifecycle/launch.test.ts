import { describe, expect, test } from 'bun:test';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromeFlags } from '../../packages/clicker/browser/chrome/flags.ts';
import { clicker } from '../support/clicker.ts';
import { usePlaces } from '../support/processes.ts';
import { connectBidi, startProgram, startServe } from '../support/serve.ts';

const newPlace = usePlaces();
const NO_DISPLAY = { DISPLAY: '', WAYLAND_DISPLAY: '' };
const evaluate = async (bidi, script) => (await bidi.ok('vibium:evaluate', { script })).value;

function fakeBrowser(place, script, mode = 0o755) {
  const path = join(place.folder, 'browser');
  writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode });
  return path;
}

test('a headless browser has a 1280×720 viewport in each page, a temporary profile and no debugging port', async () => {
  const place = newPlace();
  await using server = await startServe({ env: place.env });
  using bidi = await connectBidi(server.url);
  const pages = [{}, await bidi.ok('vibium:newPage'), await bidi.ok('vibium:newPage', { isolated: true })];
  for (const { context } of pages) {
    const { value } = await bidi.ok('vibium:evaluate', { context, script: '[innerWidth, innerHeight]' });
    expect(value).toEqual([1280, 720]);
  }
  const [{ args }] = await place.browsers();
  expect(args).toContain(`--user-data-dir=${place.env.TMPDIR}/vibium-profile-`);
  expect(args).not.toContain('--remote-debugging-port');
});

test('the sandbox is turned off only for root', () => {
  const { getuid } = process;
  const isOffFor = (uid) => {
    process.getuid = () => uid;
    return chromeFlags('profile', true).includes('--no-sandbox');
  };
  try {
    expect([isOffFor(0), isOffFor(1000)]).toEqual([true, false]);
  } finally {
    process.getuid = getuid;
  }
});

test('a browser has a window by default, takes input there, and leaves nothing', async () => {
  await using xvfb = startProgram(['Xvfb', '-displayfd', '1', '-screen', '0', '1400x900x24', '-nolisten', 'tcp']);
  const [, display] = await xvfb.says(/^(\d+)\n/);
  const place = newPlace();
  await using server = await startServe({ args: [], env: { ...place.env, ...NO_DISPLAY, DISPLAY: `:${display}` } });
  using bidi = await connectBidi(server.url);
  expect(await evaluate(bidi, '[screen.width, /Headless/.test(navigator.userAgent)]')).toEqual([1400, false]);
  await evaluate(
    bidi,
    `document.body.innerHTML = '<input id=a><button onclick="document.title = a.value">Go</button>'`,
  );
  await bidi.ok('vibium:type', { selector: 'input', text: 'Ada' });
  await bidi.ok('vibium:click', { selector: 'button' });
  expect(await evaluate(bidi, 'document.title')).toBe('Ada');
  await place.watch(server.child.pid);
  await bidi.ok('session.end');
  await place.expectNothing({ but: [server.child.pid] });
});

test('with no display it runs headless, and says so', async () => {
  const { stderr, code } = await clicker(['launch-test'], { env: NO_DISPLAY });
  expect({ stderr, code }).toEqual({ stderr: expect.stringContaining('There is no display'), code: 0 });
});

test('it starts in a temporary folder whose path leaves no room for a socket inside the profile', async () => {
  const TMPDIR = join(newPlace().folder, 'x').padEnd(58, 'x');
  mkdirSync(TMPDIR);
  expect(await clicker(['launch-test', '--headless'], { env: { TMPDIR } })).toMatchObject({ code: 0 });
});

test('a browser that does not get its pipe is reached through a port', async () => {
  const place = newPlace();
  const { browser } = JSON.parse((await clicker(['paths', '--json'])).stdout);
  const path = fakeBrowser(place, `exec "${browser}" "$@" 3>&- 4>&-`);
  const { stdout, code } = await clicker(['launch-test', '--headless', '--executable-path', path], { env: place.env });
  expect({ stdout, code }).toEqual({ stdout: expect.stringContaining('CDP WebSocket'), code: 0 });
  await place.expectNothing();
});

describe('a failed launch', () => {
  async function failure(place, path) {
    const args = ['launch-test', '--headless', '--json', '--executable-path', path];
    const { stdout, code } = await clicker(args, { env: place.env });
    const { error } = JSON.parse(stdout);
    expect([code, error.code]).toEqual([1, 'session not created']);
    expect(error.message).toContain(path);
    await place.expectNothing();
    return error.message;
  }

  test.each([
    ['chrome: error while loading shared libraries: libnss3.so', 127, 'A system library is missing'],
    ['Missing X server or DISPLAY', 1, 'xvfb-run'],
    ['FATAL: No usable sandbox!', 133, 'refused the browser’s sandbox'],
    ['Something new', 0, 'The usual causes'],
  ])('quotes "%s" and the exit code, and explains', async (said, code, advice) => {
    const place = newPlace();
    const message = await failure(place, fakeBrowser(place, `echo "${said}" >&2; exit ${code}`));
    for (const part of [said, `exited with code ${code}`, advice]) expect(message).toContain(part);
  });

  test('keeps the cause that comes before a long stack, and names the signal', async () => {
    const place = newPlace();
    const script =
      'echo "FATAL: No usable sandbox!" >&2; seq -f "#%g 0x55d0c0ffee base::debug" 2000 >&2; kill -TERM $$';
    const message = await failure(place, fakeBrowser(place, script));
    for (const part of ['No usable sandbox', '#2000 ', 'SIGTERM']) expect(message).toContain(part);
    expect(message.length).toBeLessThan(3000);
  });

  test('ends what the program left running', async () => {
    const place = newPlace();
    const path = fakeBrowser(place, 'tail -f "$0" & exit 3');
    expect(await failure(place, path)).toContain('exited with code 3');
  });

  test('says that a file is missing, or is no program', async () => {
    const place = newPlace();
    expect(await failure(place, join(place.folder, 'missing'))).toContain('There is no such file');
    expect(await failure(place, fakeBrowser(place, '', 0o644))).toContain('not a program');
    expect(await failure(place, place.folder)).toContain('not a program');
  });
});
