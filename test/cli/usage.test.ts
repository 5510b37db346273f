import { expect, test } from 'bun:test';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useShells } from '../support/shell.ts';

const newShell = useShells();
const { call, ok, json } = newShell();
const URL = 'http://localhost:1/';

test('--version prints the version', async () => {
  expect(await call(['--version'])).toEqual({ stdout: 'Clicker v1.0.0\n', stderr: '', code: 0 });
  expect(await json(['--version'])).toEqual({ version: '1.0.0' });
});

test('help lists the commands, and is one JSON value with --json', async () => {
  const help = await ok(['--help']);
  for (const name of ['navigate', 'eval', 'open', 'close', 'sessions', 'batch', 'serve', 'mcp', 'skill', 'paths'])
    expect(help).toContain(`\n  ${name} `);
  expect(help).not.toContain('daemon');
  expect(await ok(['help', 'click'])).toContain('--timeout <duration>');
  expect((await json(['type', '--help'])).help).toContain('<selector> <text>');
});

test.each([
  [[], 'Give a command'],
  [['clik'], 'Did you mean click'],
  [['goto', URL], 'use open <url>'],
  [['screenshot', 'shot.png'], 'put -o before it'],
  [['--bogus'], "unknown option '--bogus'"],
  [['--version', '--bogus'], "unknown option '--bogus'"],
  [['paths', '--version'], '--version takes no command'],
  [['paths', 'extra'], 'too many arguments'],
  [['paths', '--timeout', '5s'], "unknown option '--timeout'"],
  [['paths', '--session', 'a'], 'paths takes no --session'],
  [['--session', 'a', 'serve'], 'serve takes no --session'],
  [['paths', '--verbose', '--quiet'], 'not both'],
  [['navigate'], "missing required argument 'url'"],
  [['navigate', URL, '--session', 'a'], 'use clicker open'],
  [['find', URL], "missing required argument 'selector'"],
  [['find', 'localhost:1'], "missing required argument 'selector'"],
  [['eval', URL], "missing required argument 'script'"],
  [['type', URL, '#a'], "missing required argument 'text'"],
  [['type', '#a', 'two', 'words'], 'Put text with spaces in quotes'],
  [['type', 'input.name', 'two', 'words'], 'Put text with spaces in quotes'],
  [['type', URL, '#a', '-text', '--hedless'], "unknown option '--hedless'"],
  [['fill-form', '#a', 'one', '#b'], "missing required argument 'value'"],
  [['fill-form', '#a', 'one', '--hedless'], "unknown option '--hedless'"],
  [['click', URL, '#a', '--hedless'], "unknown option '--hedless'"],
  [['click', URL, '#a', '--timeout', 'soon'], '500ms, 5s or 2m'],
  [['click', URL, '#a', '--timeout'], 'argument missing'],
  [['click', URL, '#a', '--button', 'fourth'], 'button'],
  [['screenshot', URL, '--quality', 'high'], 'quality'],
  [['title', '--session', '../up'], '--session is "../up"'],
  [['close', '--all', '--session', 'a'], 'not both'],
  [['serve', '--port', '70000'], 'A port is a number'],
  [['completion', 'csh'], 'bash, zsh, fish'],
  [['skill', '--force'], '--force goes with --install'],
])('%j is wrong usage', async (args, reason) => {
  const [plain, asJson] = await Promise.all([call(args), call(['--json', ...args])]);
  expect(plain).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(reason) });
  expect(asJson.code).toBe(2);
  expect(JSON.parse(asJson.stdout).error).toEqual({
    code: 'invalid argument',
    message: expect.stringContaining(reason),
  });
});

test.each([[['click', '#a']], [['wait', 'div.app']], [['wait', 'my-card.open']], [['keyboard-type', URL]]])(
  '%j has no leading URL, and says how to get a page',
  async (args) => {
    expect(await call(args)).toMatchObject({ code: 1, stderr: expect.stringContaining('clicker open <url>') });
  },
);

test.each(['example.de', 'my-site.com', 'a.example/path', 'form.html', '[::1]:3000', '~/page', 'about:blank'])(
  '%s is a URL even where a selector could stand',
  async (word) => {
    const { stderr } = await call(['wait', word, '--executable-path', './no-browser']);
    expect(stderr).toContain('Could not start the browser');
  },
);

test('paths prints the cache, the browser and chromedriver', async () => {
  const shell = newShell();
  const found = await shell.json(['paths']);
  expect(found.cache).toBe(shell.root);
  expect(existsSync(found.browser)).toBe(true);
  expect(await shell.ok(['paths'], { env: { VIBIUM_BROWSER_PATH: '/no/browser', PATH: '/nowhere' } })).toBe(
    `Cache: ${shell.root}\nBrowser: not found (/no/browser does not exist)\nChromedriver: not found\n`,
  );
});

test('a .env and a bunfig.toml in the working folder are ignored', async () => {
  const shell = newShell();
  writeFileSync(join(shell.root, '.env'), 'VIBIUM_BROWSER_PATH=/from/dotenv\n');
  writeFileSync(join(shell.root, 'bunfig.toml'), 'preload = ["./preload.js"]\n');
  writeFileSync(join(shell.root, 'preload.js'), 'console.log("preloaded")');
  expect(await shell.ok(['paths'])).not.toMatch(/dotenv|preloaded/);
});

test('skill prints a SKILL.md whose commands all exist', async () => {
  const [skill, help] = await Promise.all([ok(['skill']), ok(['--help'])]);
  expect(skill).toMatch(/^---\nname: vibium\ndescription: .+\n---\n/);
  const names = [...skill.matchAll(/(?:^|`)clicker ([a-z][a-z-]*)/gm)].map(([, name]) => name);
  expect(names).toContain('open');
  expect(names.filter((name) => !help.includes(`\n  ${name} `))).toEqual([]);
});

test('skill --install saves it, and replaces an edited one only with --force', async () => {
  const shell = newShell();
  const path = join(shell.root, '.claude/skills/vibium/SKILL.md');
  expect(await shell.json(['skill', '--install'])).toEqual({ path });
  await shell.ok(['skill', '--install']);
  writeFileSync(path, 'mine');
  expect((await shell.call(['skill', '--install'])).code).toBe(1);
  expect(readFileSync(path, 'utf8')).toBe('mine');
  await shell.ok(['skill', '--install', '--force']);
  expect(readFileSync(path, 'utf8')).toBe(await ok(['skill']));
  await shell.ok(['skill', '--install', 'other']);
  expect(existsSync(join(shell.root, 'other/vibium/SKILL.md'))).toBe(true);
});
