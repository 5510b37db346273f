import { afterAll, beforeAll, expect, test } from 'bun:test';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browser } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { startSite } from '../support/site.ts';
import { login, whoami } from './probe.ts';

const site = startSite();
const cache = useFolders()();
const usualCache = process.env.VIBIUM_CACHE_DIR;
beforeAll(() => {
  process.env.VIBIUM_CACHE_DIR = cache;
});
afterAll(() => {
  if (usualCache === undefined) delete process.env.VIBIUM_CACHE_DIR;
  else process.env.VIBIUM_CACHE_DIR = usualCache;
});
const launch = (profile) => browser.launch({ headless: true, profile });

test('a profile keeps what was set just before quit, and a second user does not disturb its owner', async () => {
  const owner = await launch('work');
  await owner.go(site.serve(login));
  expect((await failureOf(launch('work'))).message).toBe(
    'The profile "work" is in use by another browser. Close that one, or use another profile.',
  );
  expect(await owner.pages()).toHaveLength(1);
  await owner.evaluate(`document.cookie = 'last=1; max-age=999'; localStorage.token = 'late'`);
  await owner.quit();

  const folder = join(cache, 'profiles', 'work');
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  expect(JSON.parse(readFileSync(join(folder, 'profile.json'), 'utf8')).version).toBe(1);
  await using next = await launch('work');
  await next.go(site.serve(whoami));
  expect(await next.title()).toBe('last=1 remember=yes sid=s3cret|late');
  expect(await next.pages()).toHaveLength(1);
});

test('a profile is free again when its owner was killed', async () => {
  await using mcp = await startMcp(['--profile', 'killed']);
  await mcp.ok('launch');
  process.kill(mcp.pid, 'SIGKILL');
  await mcp.close();
  await using next = await launch('killed');
  expect(await next.evaluate('1 + 1')).toBe(2);
});

test.each([
  ['newer', '{"version":2}', 'has format 2, from a newer Vibium'],
  ['broken', '{"vers', 'is damaged'],
])('a %s profile is refused and left as it is', async (name, record, words) => {
  const path = join(cache, 'profiles', name, 'profile.json');
  mkdirSync(join(path, '..'), { recursive: true });
  writeFileSync(path, record);
  expect((await failureOf(launch(name))).message).toContain(words);
  expect(readFileSync(path, 'utf8')).toBe(record);
});

test('a path is no name for a profile', async () => {
  expect((await failureOf(launch('../elsewhere'))).message).toContain('not a path');
});
