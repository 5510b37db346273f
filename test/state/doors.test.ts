import { expect, test } from 'bun:test';
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useFolders } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { useShells } from '../support/shell.ts';
import { startSite } from '../support/site.ts';
import { LOGGED_IN, LOGGED_OUT, login, POSITION, PROBE, whoami } from './probe.ts';

const site = startSite();
const newShell = useShells();
const newFolder = useFolders();
const WHOAMI = site.serve(whoami);

test('an agent saves and loads a login without seeing it, and emulates a phone', async () => {
  const output = newFolder();
  await using mcp = await startMcp(['--tools', 'state,emulation', '--screenshot-dir', output]);
  await mcp.ok('navigate', { url: site.serve(login) });
  const listed = await mcp.ok('cookies');
  expect(listed).toContain('"sid"="***" "localhost/" session HttpOnly');
  expect(await mcp.ok('cookies', { unmasked: true })).toContain('s3cret');
  expect(await mcp.fails('set_cookie', { name: 'a', value: 'b', expires: 3600 })).toContain('expired already');
  expect(await mcp.ok('save_state', { filename: 'me.json' })).toBe(
    `Saved 2 cookies and the local storage of 1 origin to ${join(output, 'me.json')}`,
  );
  expect(await mcp.fails('save_state')).toContain('name of a file');
  expect(await mcp.fails('save_state', { filename: join(newFolder(), 'x.json') })).toContain('outside the folders');
  expect(await mcp.ok('clear_cookies')).toBe('Deleted 2 cookies.');
  await mcp.ok('clear_storage');
  expect(await mcp.ok('navigate', { url: WHOAMI })).toContain(`"${LOGGED_OUT}"`);
  await mcp.ok('load_state', { filename: 'me.json' });
  expect(await mcp.ok('navigate', { url: WHOAMI })).toContain(LOGGED_IN);
  expect(await mcp.ok('storage')).toContain('"token"="jeton-é😀"');

  await mcp.ok('emulate', { device: 'iPhone 15' });
  await mcp.ok('add_init_script', { script: 'window.early = "agent"' });
  await mcp.ok('navigate', { url: site.serve(PROBE) });
  expect(await mcp.ok('evaluate', { script: 'first.width + first.init' })).toContain('393agent');
});

test('the CLI takes short flags, and paths from where it is run', async () => {
  const shell = newShell();
  const cwd = join(shell.root, 'project');
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'early.js'), 'window.early = "file"');
  writeFileSync(join(cwd, 'in.json'), JSON.stringify({ cookies: [{ name: 'a', value: '1', url: site.origin }] }));
  const flags = `--viewport 390x844 --geolocation -33.86,151.2 --permissions camera,microphone --ignore-https-errors
    --storage-state in.json --init-scripts early.js --color-scheme dark`.split(/\s+/);
  await shell.ok(['open', site.serve(PROBE), ...flags], { cwd });
  expect(await shell.evaluate('first')).toMatchObject({ width: 390, dark: true, init: 'file' });
  expect(await shell.evaluate(POSITION)).toEqual([-33.86, 151.2]);
  await shell.ok(['emulate', '--viewport', '500x400', '--color-scheme', 'light']);
  expect(await shell.evaluate('look()')).toMatchObject({ width: 500, dark: false });

  await shell.ok(['set-cookie', 'back', 'https://shop.test/cart']);
  await shell.ok(['set-storage', 'token', '42']);
  await shell.ok(['save-state'], { cwd });
  expect(statSync(join(cwd, 'state.json')).mode & 0o777).toBe(0o600);
  await shell.ok(['clear-cookies']);
  expect(await shell.ok(['cookies'])).toBe('No cookies.\n');
  await shell.ok(['load-state', 'state.json'], { cwd });
  await shell.ok(['open', WHOAMI]);
  expect(await shell.evaluate('document.title')).toBe('a=1 back=https://shop.test/cart|42');
  await shell.ok(['close']);
});

test('a setting that would close with its browser is refused, unless a profile keeps it', async () => {
  const { call, ok } = newShell();
  const url = site.serve(whoami);
  for (const args of [
    ['offline', url, 'true', '--profile', 'kept'],
    ['set-storage', url, 'token', '7'],
  ]) {
    expect(await call(args)).toMatchObject({ code: 2, stderr: expect.stringContaining('Run clicker open first') });
  }
  expect(site.requestsFor(url)).toEqual([]);
  await ok(['set-storage', url, 'token', '7', '--profile', 'kept']);
  expect(await ok(['title', url, '--profile', 'kept'])).toBe('|7\n');
});

test.each([
  ['--viewport', 'wide', '390x844'],
  ['--geolocation', 'Berlin', '52.52,13.40'],
  ['--device', 'toaster', 'iPhone 15'],
  ['--permissions', 'camera,telepathy', 'microphone'],
  ['--proxy', 'ftp://host', 'socks5://host:1080'],
])('%s %s is wrong usage', async (flag, value, words) => {
  const { code, stderr } = await newShell().call(['open', WHOAMI, flag, value]);
  expect(stderr).toContain(words);
  expect(code).toBe(2);
});
