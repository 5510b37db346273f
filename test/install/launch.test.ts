import { expect, test } from 'bun:test';
import { existsSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, clicker, ROOT, run } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { startSite } from '../support/site.ts';
import { CHROME_ZIP, PLATFORM, productZip, realBrowserScript, STABLE, useMirrors } from './mirror.ts';

const newMirror = useMirrors();
const site = startSite();
const script = await realBrowserScript();

/** A machine on which the system's browser cannot be found, and a mirror whose Chrome starts it. */
async function bareMachine() {
  const mirror = await newMirror();
  mirror.overrides.set(CHROME_ZIP, productZip('chrome', STABLE, { script }));
  Object.assign(mirror.env, { PATH: mirror.folder, HOME: mirror.folder, CHROME_PATH: '' });
  return mirror;
}

const launchedPath = async (mirror) =>
  JSON.parse((await clicker(['launch-test', '--headless', '--json'], mirror)).stdout).path;

test('an installed browser is found and launched, and the headless shell takes over headless launches', async () => {
  const mirror = await newMirror();
  for (const product of ['chrome', 'chrome-headless-shell'])
    mirror.overrides.set(`${product}-${PLATFORM}.zip`, productZip(product, STABLE, { script }));
  await mirror.install();
  expect(await launchedPath(mirror)).toBe(mirror.pathOf('chrome'));
  await mirror.install(['--headless-shell']);
  expect(await launchedPath(mirror)).toBe(mirror.pathOf('chrome-headless-shell'));
  const { stdout } = await clicker(['paths', '--json'], { env: { ...mirror.env, DISPLAY: ':99' } });
  expect(JSON.parse(stdout).browser).toBe(mirror.pathOf('chrome'));
});

test('the first launch with no browser downloads one, and a later one repairs it', async () => {
  const mirror = await bareMachine();
  const url = site.serve('<title>Arrived</title>');
  const { stdout, stderr } = await clicker(['eval', url, 'document.title', '--headless'], mirror);
  expect(stdout).toContain('Arrived');
  const progress = stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).progress);
  expect([progress[0], progress.at(-1)]).toEqual([0, 100]);
  truncateSync(mirror.payload, 10);
  expect(await launchedPath(mirror)).toBe(mirror.pathOf('chrome'));
  expect(mirror.requestsFor(CHROME_ZIP)).toHaveLength(2);
});

test('the MCP server answers initialize with no browser, and its first tool downloads one', async () => {
  const mirror = await bareMachine();
  await using mcp = await startMcp([], mirror);
  const url = site.serve('<title>Arrived</title>');
  await mcp.ok('navigate', { url });
  expect([site.requestsFor(url).length, mirror.versions()]).toEqual([1, [STABLE]]);
});

test('a program that uses the client sees the download on stderr', async () => {
  const mirror = await bareMachine();
  const program = `const { browser } = await import('vibium'); await (await browser.launch({ headless: true })).quit();`;
  const { code, stderr } = await run([process.execPath, '-e', program], {
    env: { ...mirror.env, CLICKER_PATH: BINARY },
  });
  expect(stderr).toContain(`vibium: Downloading chrome ${STABLE}: 100%`);
  expect(code).toBe(0);
});

test('the progress that a launch reports only rises, as MCP asks, also when a download starts again', async () => {
  const mirror = await newMirror();
  mirror.overrides.set(CHROME_ZIP, (_, response, body, earlier) =>
    response.end(earlier ? body : body.subarray(0, 9000)),
  );
  const module = JSON.stringify(join(ROOT, 'packages/clicker/install/first-launch.ts'));
  const program = `await (await import(${module})).downloadBrowser(undefined, (step) => console.log(JSON.stringify(step)));`;
  const steps = Bun.JSONL.parse((await run([process.execPath, '-e', program], mirror)).stdout);
  expect(steps.filter(({ done, total }, at) => done <= steps[at - 1]?.done || done > total)).toEqual([]);
  expect(steps.at(-1)).toMatchObject({ message: `Unpacking chrome ${STABLE}`, done: steps.at(-1).total });
});

test('a launch downloads nothing when told not to, or when a browser is named', async () => {
  const mirror = await bareMachine();
  const launch = (env) => clicker(['launch-test', '--headless'], { env: { ...mirror.env, ...env } });
  expect((await launch({ VIBIUM_SKIP_BROWSER_DOWNLOAD: '1' })).stderr).toMatch(/No browser was found.*clicker install/);
  expect((await launch({ VIBIUM_BROWSER_PATH: `${mirror.folder}/gone` })).stderr).toContain(`${mirror.folder}/gone`);
  expect([mirror.requests, existsSync(mirror.cache)]).toEqual([[], false]);
});

test('a launch whose download fails gives the cause and the ways out', async () => {
  const mirror = await bareMachine();
  mirror.overrides.set(CHROME_ZIP, (_, response) => response.writeHead(403).end());
  const { error } = JSON.parse((await clicker(['launch-test', '--json'], mirror)).stdout);
  expect(error).toEqual({ code: 'session not created', message: expect.stringMatching(/403.*VIBIUM_BROWSER_PATH/s) });
});
