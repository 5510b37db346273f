import { afterAll, expect, test } from 'bun:test';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browser } from 'vibium';
import { mainManifest } from '../../npm/manifests.ts';
import { PLATFORMS, platformPackage, THIS_PLATFORM } from '../../packages/client/platforms.ts';
import { failureOf } from '../support/browser.ts';
import { ROOT, useFolders } from '../support/clicker.ts';
import { newProject } from './project.ts';

const newFolder = useFolders();
const { name, version } = mainManifest();
const own = platformPackage(THIS_PLATFORM);
const foreign = platformPackage(PLATFORMS.find((platform) => platform !== THIS_PLATFORM));
const LAUNCH = `require('${name}').browser.launch().catch((error) => console.log(error.name, error.message))`;

/** A project with the main package, and with only the manifests of some others. */
function projectWith(manifests) {
  const project = newProject(newFolder());
  const modules = join(project.folder, 'node_modules');
  for (const manifest of [mainManifest(), ...manifests]) {
    mkdirSync(join(modules, manifest.name), { recursive: true });
    writeFileSync(join(modules, manifest.name, 'package.json'), JSON.stringify(manifest));
  }
  for (const part of ['dist/client', 'dist/bin'])
    cpSync(join(ROOT, part), join(modules, name, part), { recursive: true });
  cpSync(join(ROOT, 'node_modules/ws'), join(modules, 'ws'), { recursive: true });
  return { ...project, bins: join(modules, name, 'dist/bin') };
}

test.each([
  ['missing', [], [`${own}, is not installed`, '--omit=optional', `install ${own} ${version}`]],
  ['for another system', [{ name: foreign, version }], [`${foreign} is there instead`, 'install again here']],
  ['of another version', [{ name: own, version: '0.1.2' }], [`needs ${own} ${version}, and found 0.1.2`]],
  ['without its binary', [{ name: own, version }], [`${own} is damaged`, 'install again']],
])('a platform package that is %s is explained by the client, the bin and postinstall', async (_, manifests, words) => {
  const project = projectWith(manifests);
  const client = await project.ok(['node', '-e', LAUNCH]);
  const bin = await project.attempt(['node', join(project.bins, 'vibium')]);
  const json = await project.attempt(['node', join(project.bins, 'clicker'), 'paths', '--json']);
  const postinstall = await project.ok(['node', join(project.bins, 'postinstall.js')]);
  expect(client.stdout).toStartWith('ConnectionError');
  expect(bin).toMatchObject({ stdout: '', code: 1 });
  for (const said of [client.stdout, bin.stderr, JSON.parse(json.stdout).error.message, postinstall.stderr]) {
    for (const word of words) expect(said).toContain(word);
  }
});

test('a platform that has no binary is told which ones have', async () => {
  const { stdout } = await projectWith([]).ok([
    'node',
    '-e',
    `Object.defineProperty(process, 'arch', { value: 'riscv64' }); ${LAUNCH}`,
  ]);
  expect(stdout).toContain(`no clicker binary for ${process.platform}-riscv64, only for linux-x64`);
});

test('a CLICKER_PATH of another version is named as the cause when it does not start', async () => {
  const project = projectWith([]);
  const path = join(project.folder, 'old-clicker');
  writeFileSync(path, '#!/bin/sh\n[ "$1" = --version ] && echo "Clicker v0.1.2" || exit 1\n', { mode: 0o755 });
  const { stdout } = await project.ok(['node', '-e', LAUNCH], { env: { CLICKER_PATH: path } });
  expect(stdout).toContain(`version ${version}, and the clicker binary is 0.1.2 (CLICKER_PATH=${path})`);
});

/** A server that says of itself the version in the URL's path. */
const server = Bun.serve({
  hostname: '127.0.0.1',
  port: 0,
  fetch: (request, self) => void self.upgrade(request, { data: new URL(request.url).pathname.slice(1) }),
  websocket: {
    message(socket, text) {
      const result = { version: socket.data, context: 'page' };
      socket.send(JSON.stringify({ id: JSON.parse(text).id, type: 'success', result }));
    },
  },
});
afterAll(() => void server.stop(true));
const major = Number.parseInt(version, 10);

test.each([`${major + 1}.0.0`, `${major - 1}.99.0`])('the client refuses a server of version %s', async (theirs) => {
  const error = await failureOf(browser.connect(`ws://127.0.0.1:${server.port}/${theirs}`));
  expect(error.name).toBe('ConnectionError');
  expect(error.message).toMatch(new RegExp(`binary is ${theirs} .*Use a clicker ${major}.x`));
});

test('the client accepts a server of a later minor version', async () => {
  const vibe = await browser.connect(`ws://127.0.0.1:${server.port}/${major}.99.0`);
  expect(vibe.go).toBeFunction();
});
