import { afterEach, describe, expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browser, browserSync, ConnectionError, InvalidArgumentError, LaunchError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { run, useFolders } from '../support/clicker.ts';
import { useProject } from '../support/project.ts';
import { freePort, useServe } from '../support/serve.ts';
import { startSite } from '../support/site.ts';

const site = startSite();
const project = useProject();
const newFolder = useFolders();
const server = await useServe({ env: { VIBIUM_TOKEN: 'sesame' } });

afterEach(() => {
  for (const name of ['CLICKER_PATH', 'VIBIUM_TOKEN']) delete process.env[name];
});

async function expectFailure(promise, kind, words) {
  const error = await failureOf(promise);
  expect([error.name, error.message]).toEqual([kind.name, expect.stringContaining(words)]);
  expect(error).toBeInstanceOf(kind);
  return error;
}

describe('launch', () => {
  test('gives parallel callers a browser each', async () => {
    const url = site.serve('<p>Page');
    const names = ['a', 'b', 'c'];
    const vibes = await Promise.all(names.map(() => browser.launch({ headless: true })));
    try {
      await Promise.all(vibes.map((vibe) => vibe.go(url)));
      await Promise.all(vibes.map((vibe, index) => vibe.evaluate(`document.cookie = '${names[index]}=1'`)));
      expect(await Promise.all(vibes.map((vibe) => vibe.evaluate('document.cookie')))).toEqual(['a=1', 'b=1', 'c=1']);
    } finally {
      await Promise.all(vibes.map((vibe) => vibe.quit()));
    }
  });

  test('keeps others out of its port with a token, and quit fails what still waits', async () => {
    const port = freePort();
    await using vibe = await browser.launch({ headless: true, port });
    await expectFailure(browser.connect(`ws://127.0.0.1:${port}`), ConnectionError, 'The token is missing or wrong');
    const waiting = expectFailure(vibe.find('#never', { timeout: 0 }), ConnectionError, 'has been quit');
    await vibe.title();
    await Promise.all([vibe.quit(), vibe.quit(), waiting]);
  });

  test('names what is wrong with its options', async () => {
    await expectFailure(browser.launch({ port: server.port }), ConnectionError, `port ${server.port}: it is in use`);
    await expectFailure(browser.launch({ port: -1 }), InvalidArgumentError, 'A port is a number');
    await expectFailure(browser.launch({ headles: true }), InvalidArgumentError, 'headles');
    await expectFailure(browser.launch({ headless: 'yes' }), InvalidArgumentError, 'headless');
    await expectFailure(browser.launch({ headless: true, executablePath: '/no/such' }), LaunchError, '/no/such');
  });

  test('quotes a binary that is missing or exits', async () => {
    const path = join(newFolder(), 'clicker');
    process.env.CLICKER_PATH = path;
    await expectFailure(browser.launch(), ConnectionError, path);
    writeFileSync(path, '#!/bin/sh\necho "Wrong machine" >&2; exit 9', { mode: 0o755 });
    await expectFailure(browser.launch(), ConnectionError, 'exited with code 9.\nWrong machine');
  });

  test('is silent unless VIBIUM_DEBUG is set, and keeps Bun’s own variables from the binary', async () => {
    const path = project.write(
      `import { browser } from 'vibium'; await (await browser.launch({ headless: true })).quit();`,
    );
    expect(await run(['node', path], { env: { BUN_BE_BUN: '1' } })).toEqual({ stdout: '', stderr: '', code: 0 });
    const { stdout, stderr } = await run(['node', path], { env: { VIBIUM_DEBUG: '1' } });
    const entries = stderr.trim().split('\n');
    expect(stdout).toBe('');
    expect(entries.map((line) => JSON.parse(line).msg)).toEqual(
      expect.arrayContaining(['Sending', 'Starting the browser']),
    );
  });
});

describe('connect', () => {
  test('joins a running server with the token, and quit leaves that server running', async () => {
    const vibe = await browser.connect(server.url, { token: 'sesame' });
    expect((await vibe.go(site.serve('<title>Joined</title>'))).title).toBe('Joined');
    await vibe.quit();
    using sync = browserSync.connect(`${server.url}/session?token=sesame`);
    expect(sync.url()).toBe('about:blank');
  });

  test('takes the token from VIBIUM_TOKEN, and lets a script that forgets quit exit', async () => {
    const source = `import { browser } from 'vibium'; console.log(await (await browser.connect('${server.url}')).evaluate('6 * 7'));`;
    expect(await project.json('node', source, { env: { VIBIUM_TOKEN: 'sesame' } })).toBe(42);
  });

  test('names the URL that failed, without its token', async () => {
    const error = await expectFailure(browser.connect(`${server.url}/?token=secret`), ConnectionError, 'token');
    expect([error.url, error.message.includes('secret')]).toEqual([`${server.url}/`, false]);
    await expectFailure(browser.connect(`ws://127.0.0.1:${site.port}`), ConnectionError, '404');
    await expectFailure(browser.connect('nonsense'), ConnectionError, 'nonsense');
  });

  test.each([
    ['Hello', 'does not speak WebDriver BiDi'],
    ['{"type":"success","id":1,"result":{"version":"99.0.0"}}', 'binary is 99.0.0'],
  ])('refuses a server that answers %s', async (answer, words) => {
    await using other = Bun.serve({
      hostname: '127.0.0.1',
      port: 0,
      fetch: (request, self) => void self.upgrade(request),
      websocket: { message: (socket) => void socket.send(answer) },
    });
    await expectFailure(browser.connect(`ws://127.0.0.1:${other.port}`), ConnectionError, words);
  });
});
