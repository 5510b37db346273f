import { expect, test } from 'bun:test';
import { lstatSync, readdirSync, readFileSync, realpathSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { BINARY, clicker, useFolders } from '../support/clicker.ts';

const newFolder = useFolders();
const command = realpathSync(BINARY);
const COMMAND = JSON.stringify(command);
const SETTINGS = { darwin: 'Library/Application Support', win32: 'AppData/Roaming' }[process.platform] ?? '.config';
const MOVERS = ['XDG_CONFIG_HOME', 'APPDATA', 'CLAUDE_CONFIG_DIR', 'CODEX_HOME', 'GEMINI_CLI_HOME'];

function setup(args, home = newFolder(), env = {}) {
  const unmoved = Object.fromEntries(MOVERS.map((name) => [name, '']));
  return clicker(['setup', ...args], { env: { ...unmoved, HOME: home, USERPROFILE: home, ...env } });
}

/** Runs setup on a file with this content, and gives what the file holds afterwards. */
async function edit(host, content, args = []) {
  const file = join(newFolder(), 'settings');
  writeFileSync(file, content);
  const result = await setup([host, '--config', file, ...args]);
  return { ...result, bytes: readFileSync(file), text: readFileSync(file, 'utf8') };
}

test.each([
  ['claude-code', '.claude.json', 'mcpServers', { type: 'stdio' }],
  ['claude-desktop', `${SETTINGS}/Claude/claude_desktop_config.json`, 'mcpServers', {}],
  ['cursor', '.cursor/mcp.json', 'mcpServers', { type: 'stdio' }],
  ['vscode', `${SETTINGS}/Code/User/mcp.json`, 'servers', { type: 'stdio' }],
  ['codex', '.codex/config.toml', 'mcp_servers', {}],
  ['gemini', '.gemini/settings.json', 'mcpServers', {}],
])('%s gets its entry in %s, once, and not in a dry run', async (host, path, key, extra) => {
  const home = newFolder();
  const file = join(home, path);
  const dry = await setup([host, '--dry-run'], home);
  expect([dry.code, readdirSync(home)]).toEqual([0, []]);
  expect(JSON.parse((await setup([host, '--json'], home)).stdout)).toMatchObject({ file, change: 'added' });
  const text = readFileSync(file, 'utf8');
  expect((host === 'codex' ? Bun.TOML : JSON).parse(text)).toEqual({
    [key]: { vibium: { ...extra, command, args: ['mcp'] } },
  });
  expect(dry.stdout).toBe(`Would add this entry in ${file}:\n${text}`);
  expect(JSON.parse((await setup([host, '--json'], home)).stdout).change).toBe('unchanged');
});

test('the entry starts this server', async () => {
  const { text } = await edit('claude-desktop', '', ['--headless']);
  const server = JSON.parse(text).mcpServers.vibium;
  expect(server.args).toEqual(['mcp', '--headless']);
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(new StdioClientTransport(server));
  const { tools } = await client.listTools();
  await client.close();
  expect(tools.map(({ name }) => name)).toContain('browser_navigate');
});

test.each([
  ['codex', 'CODEX_HOME', 'config.toml'],
  ['claude-code', 'CLAUDE_CONFIG_DIR', '.claude.json'],
  ['gemini', 'GEMINI_CLI_HOME', '.gemini'],
])('%s follows %s', async (host, variable, name) => {
  const folder = newFolder();
  await setup([host], newFolder(), { [variable]: folder });
  expect(readdirSync(folder)).toEqual([name]);
});

test('JSON keeps every other byte: comments, tabs, line ends and the byte-order mark', async () => {
  const before = ['\ufeff// Café', '{', '\t"servers": { // mine'];
  const after = ['\t\t"a": {"command":"a"}, /* old */', '\t},', '\t"n": 1.50 // last', '}'];
  const added = [
    '"vibium": {',
    '\t"type": "stdio",',
    `\t"command": ${COMMAND},`,
    '\t"args": [',
    '\t\t"mcp"',
    '\t]',
    '},',
  ];
  const { text } = await edit('vscode', [...before, ...after].join('\r\n'));
  expect(text).toBe([...before, ...added.map((line) => `\t\t${line}`), ...after].join('\r\n'));
});

test.each(['{}', '{"theme":"dark"}', '{ "mcpServers": { } }', '// only this', '{"mcpServers":{/* none */}}', ' \n'])(
  'JSON of the shape %j gets the entry',
  async (content) => {
    const { text } = await edit('gemini', content);
    expect(Bun.JSONC.parse(text).mcpServers).toEqual({ vibium: { command, args: ['mcp'] } });
    for (const word of content.match(/\w+/g) ?? []) expect(text).toContain(word);
  },
);

test('an earlier entry gets this binary, and keeps its variables and its flags', async () => {
  const entry = (program, args) =>
    `{"mcpServers": {"vibium": {\n"command": ${program}, // why\n"args": ${args}, "env": {"A": "1"}}}}`;
  const moved = await edit('gemini', entry('"/old"', '[ "mcp", "--timeout", "5s" ]'));
  expect(moved.text).toBe(entry(COMMAND, '[ "mcp", "--timeout", "5s" ]'));
  const other = await edit('gemini', entry('"npx"', '["-y", "vibium"]'));
  expect(other.text).toBe(entry(COMMAND, '["mcp"]'));
  expect(other.stdout).toContain('In place of: {"command":"npx","args":["-y","vibium"]}');
});

test('TOML is added to at its end, whatever its strings hold', async () => {
  const before =
    '# Mine\r\nbig = 9007199254740993\r\nday = 2026-01-02\r\nnote = """\r\n[mcp_servers.vibium]\r\n"""\r\n[mcp_servers.a]\r\ncommand = "a" # last';
  const { text } = await edit('codex', before);
  expect(text).toBe(`${before}\r\n\r\n[mcp_servers.vibium]\r\ncommand = ${COMMAND}\r\nargs = [ "mcp" ]\r\n`);
});

test('an earlier TOML entry is changed in place', async () => {
  const entry = (program, args) =>
    `[mcp_servers."vibium"] # browser\n  command = ${program} # why\n  args = ${args}\n[mcp_servers.vibium.env]\ncommand = "kept"\n`;
  expect((await edit('codex', entry('"a#b"', '[\n"-y", # yes\n"vibium"]'))).text).toBe(entry(COMMAND, '[ "mcp" ]'));
});

test.each([
  ['cursor', '{\n  "a": 1\n  "b": 2\n}', 'comma expected at line 3, column 3'],
  ['cursor', '[]', 'its top level is not'],
  ['cursor', '{"mcpServers": null}', 'its "mcpServers" is not'],
  ['cursor', '{"mcpServers": {}, "mcpServers": {}}', 'cannot be edited safely'],
  ['cursor', '{"mcpServers": {"vibium": {"url": "http://localhost/mcp"}}}', 'a server at a URL'],
  ['cursor', Buffer.from('\ufeff{}', 'utf16le'), 'saved as UTF-16'],
  ['cursor', Buffer.from('{"a": "é"}', 'latin1'), 'legacy encoding'],
  ['codex', 'a = 1\nb = \n', 'at line 2'],
  ['codex', 'mcp_servers = { a = { command = "a" } }', 'cannot be edited safely'],
])('a file for %s that cannot be edited is left alone: case %#', async (host, content, reason) => {
  const { code, stderr, bytes } = await edit(host, content);
  expect([code, bytes]).toEqual([1, Buffer.from(content)]);
  expect(stderr).toContain(reason);
  expect(stderr).toContain(COMMAND);
});

test('a linked file stays linked, and keeps its permissions', async () => {
  const home = newFolder();
  const real = join(newFolder(), 'claude.json');
  writeFileSync(real, '{}', { mode: 0o640 });
  const { mode } = statSync(real);
  symlinkSync(real, join(home, '.claude.json'));
  await setup(['claude-code'], home);
  expect([lstatSync(join(home, '.claude.json')).isSymbolicLink(), statSync(real).mode]).toEqual([true, mode]);
  expect(JSON.parse(readFileSync(real, 'utf8')).mcpServers.vibium.command).toBe(command);
});

test('an unknown host is wrong usage, and gets the list', async () => {
  expect(await setup(['emacs'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('claude-code, claude-desktop'),
  });
});
