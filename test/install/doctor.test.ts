import { expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clicker } from '../support/clicker.ts';
import { PAYLOAD, STABLE, useMirrors } from './mirror.ts';

const newMirror = useMirrors();

async function doctor(env, args = []) {
  const { stdout, code } = await clicker(['doctor', '--json', ...args], { env });
  const { ok, checks } = JSON.parse(stdout);
  expect(code).toBe(ok ? 0 : 1);
  for (const { status, fix } of checks) expect(Boolean(fix)).toBe(['failed', 'warning'].includes(status));
  const failed = checks.filter(({ status }) => status === 'failed').map(({ name }) => name);
  return { failed, ...Object.fromEntries(checks.map((check) => [check.name, check])) };
}

test('a sound machine passes all seven checks', async () => {
  const { stdout, code } = await clicker(['doctor', '--headless']);
  const names = [...stdout.matchAll(/^(?:ok|warning) +(\w+)/gm)].map(([, name]) => name);
  expect(names).toEqual(['platform', 'browser', 'libraries', 'display', 'sandbox', 'cache', 'launch']);
  expect(code).toBe(0);
});

test('with no browser it says how to get one, and downloads none', async () => {
  const mirror = await newMirror();
  const { failed, browser, launch } = await doctor({ ...mirror.env, PATH: mirror.folder, CHROME_PATH: '' });
  expect([failed, launch.status, mirror.requests]).toEqual([['browser'], 'skipped', []]);
  expect(browser.fix).toContain('clicker install');
});

test.each([
  ['libraries', 'chrome: error while loading shared libraries: libnss3.so: cannot open', 'libnss3.so', '--with-deps'],
  ['sandbox', 'FATAL:zygote_host_impl_linux.cc No usable sandbox!', 'refused', 'user namespaces'],
  ['display', 'Missing X server or $DISPLAY', 'cannot be opened', '--headless'],
])('a browser that fails for its %s gets that fix', async (name, said, detail, fix) => {
  const mirror = await newMirror();
  const path = join(mirror.folder, 'browser');
  writeFileSync(path, `#!/bin/sh\necho '${said}' >&2\nexit 1`, { mode: 0o755 });
  const report = await doctor({ ...mirror.env, DISPLAY: ':99' }, ['--executable-path', path]);
  expect(report.failed).toEqual([name, 'launch']);
  expect(report[name]).toMatchObject({ detail: expect.stringContaining(detail), fix: expect.stringContaining(fix) });
  expect(report.launch.detail).toContain(said);
});

test('a named browser that is missing or no program is named', async () => {
  const mirror = await newMirror();
  const path = join(mirror.folder, 'browser');
  const detail = async () => (await doctor({ ...mirror.env, VIBIUM_BROWSER_PATH: path })).browser.detail;
  expect(await detail()).toBe(`${path} does not exist`);
  writeFileSync(path, '');
  expect(await detail()).toBe(`${path} is not a program that this user can run`);
});

test('it finds a damaged cache, and one that cannot be written to', async () => {
  const mirror = await newMirror();
  await mirror.install();
  writeFileSync(mirror.payload, Buffer.alloc(PAYLOAD.length));
  expect((await doctor(mirror.env)).cache).toMatchObject({
    status: 'failed',
    fix: `Run \`clicker install ${STABLE}\`.`,
  });
  const { cache } = await doctor({ ...mirror.env, VIBIUM_CACHE_DIR: join(mirror.payload, 'x'), PATH: mirror.folder });
  expect(cache.detail).toContain('is not a folder');
});
