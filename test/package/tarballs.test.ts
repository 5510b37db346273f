import { beforeAll, describe, expect, test } from 'bun:test';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { mainManifest, platformManifest } from '../../npm/manifests.ts';
import { THIS_PLATFORM } from '../../packages/client/platforms.ts';
import { BINARY, ROOT, run, useFolders } from '../support/clicker.ts';
import { startSite } from '../support/site.ts';
import { newProject, packForThisPlatform } from './project.ts';
import { testWorkingInstall } from './working-install.ts';

const newFolder = useFolders();
const site = startSite();
const { name } = mainManifest();
let tarballs;

beforeAll(async () => {
  tarballs = await packForThisPlatform(newFolder());
});

async function install(flags, env = {}) {
  const project = newProject(newFolder(), { npm_config_cache: newFolder(), npm_config_offline: 'true' });
  const { stdout, stderr } = await project.ok(['npm', 'install', ...flags, ...Object.values(tarballs)], { env });
  return { ...project, said: stdout + stderr };
}

describe('installed by npm, while the browser cannot be downloaded', () => {
  let project;
  beforeAll(async () => {
    const mirror = { VIBIUM_SKIP_BROWSER_DOWNLOAD: undefined, VIBIUM_DOWNLOAD_BASE_URL: `${site.origin}/mirror` };
    project = await install(['--foreground-scripts'], mirror);
  });

  test('postinstall tried the download, and said what happens next', () => {
    expect(site.requests.map(({ path }) => path)).toContain('/mirror/last-known-good-versions-with-downloads.json');
    expect(project.said).toContain('The first launch will find or download one');
  });

  test('the clicker bin is the binary itself, except on Windows', () => {
    const { size } = statSync(join(project.folder, 'node_modules', name, 'dist/bin/clicker'));
    expect(size === statSync(BINARY).size).toBe(process.platform !== 'win32');
  });

  test('the platform package holds the binary and its licences, and nothing else', () => {
    const folder = join(project.folder, 'node_modules', platformManifest(THIS_PLATFORM).name);
    expect(readdirSync(folder).sort()).toEqual(['LICENSE', 'THIRD_PARTY_NOTICES.txt', 'bin', 'package.json']);
    const notices = readFileSync(join(folder, 'THIRD_PARTY_NOTICES.txt'), 'utf8');
    for (const part of ['JavaScriptCore', 'chromium-bidi', 'commander', 'TJ Holowaychuk']) {
      expect(notices).toContain(part);
    }
  });

  testWorkingInstall(name, () => project, site);
});

describe('installed by npm with --ignore-scripts', () => {
  let project;
  beforeAll(async () => {
    project = await install(['--ignore-scripts']);
  });

  testWorkingInstall(name, () => project, site);
});

test.each([
  ['publint', 'publint/src/cli.js', ['--strict']],
  ['attw', '@arethetypeswrong/cli/dist/index.js', ['--no-definitely-typed']],
])('%s finds nothing wrong with the main package', async (_name, program, flags) => {
  const { stdout, stderr, code } = await run(['node', join(ROOT, 'node_modules', program), tarballs.main, ...flags]);
  expect(code, stdout + stderr).toBe(0);
});

test('under another name, the package has a bin of that name for npx to choose', () => {
  expect(mainManifest('@acme/browse').bin).toEqual({ ...mainManifest().bin, browse: mainManifest().bin.vibium });
});
