import { afterAll, beforeAll, describe, expect, test } from 'bun:test';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mainManifest } from '../../../npm/manifests.ts';
import { THIS_PLATFORM } from '../../../packages/client/platforms.ts';
import { RELEASE } from '../../../scripts/release/tarballs.ts';
import { installTool } from '../../../scripts/release/tools.ts';
import { BUN, eventually, useFolders } from '../../support/clicker.ts';
import { startSite } from '../../support/site.ts';
import { newProject, packDependency } from '../project.ts';
import { testWorkingInstall } from '../working-install.ts';

const SLOW_MS = 600_000;
const VERDACCIO = join(installTool('verdaccio', '6.8.0'), 'bin/verdaccio');
// The package `pnpm` only fetches this one, in an install script.
const PNPM = join(installTool(`@pnpm/exe.${THIS_PLATFORM}`, '12.30.1'), 'pnpm');

const newFolder = useFolders();
const site = startSite();
const { name, version } = mainManifest();
let registry;
let url;

/** A project that knows only the local registry, and whose package manager has nothing cached. */
function registryProject() {
  const home = newFolder();
  const folders = { HOME: home, XDG_CACHE_HOME: home, XDG_DATA_HOME: home, npm_config_cache: join(home, 'npm') };
  const project = newProject(newFolder(), { ...folders, npm_config_registry: url });
  // npm does not publish without a token, though this registry asks for none.
  project.write('.npmrc', `registry=${url}\n${url.replace('http:', '')}:_authToken=none\n`);
  return project;
}

beforeAll(async () => {
  const home = newFolder();
  const probe = Bun.listen({ hostname: '127.0.0.1', port: 0, socket: { data() {} } });
  const listen = `127.0.0.1:${probe.port}`;
  probe.stop();
  url = `http://${listen}/`;
  // With no uplink, nothing can come from the public registry, where these names are another project's.
  const config = {
    listen,
    storage: join(home, 'storage'),
    max_body_size: '200mb',
    web: { enable: false },
    packages: { '**': { access: '$all', publish: '$all' } },
    log: { type: 'stdout', level: 'error' },
  };
  writeFileSync(join(home, 'config.yaml'), JSON.stringify(config));
  registry = Bun.spawn(['node', VERDACCIO, '--config', join(home, 'config.yaml')], { stdout: 'inherit' });
  await eventually(() => fetch(`${url}-/ping`).catch(() => false), SLOW_MS / 4);

  const tarballs = readdirSync(RELEASE).flatMap((file) => (file.endsWith('.tgz') ? join(RELEASE, file) : []));
  const publisher = registryProject();
  for (const tarball of [await packDependency(home), ...tarballs]) {
    await publisher.ok(['npm', 'publish', '--registry', url, tarball]);
  }
}, SLOW_MS);

afterAll(async () => {
  registry?.kill();
  await registry?.exited;
});

describe.each([
  // pnpm fails an install until the user has decided on every install script, one way or the other.
  ['pnpm with no scripts', [PNPM, 'add', '--ignore-scripts', name], [PNPM, 'exec']],
  ['pnpm with the install script allowed', [PNPM, 'add', `--allow-build=${name}`, name], [PNPM, 'exec']],
  ['Bun', [BUN, 'add', name], [BUN, 'x', '--no-install']],
  ['Bun with the install script trusted', [BUN, 'add', '--trust', name], [BUN, 'x', '--no-install']],
])('installed by %s', (_manager, add, npx) => {
  let project;
  beforeAll(async () => {
    project = registryProject();
    await project.ok(add);
  }, SLOW_MS);

  testWorkingInstall(name, () => project, site, npx);
});

test(
  'npx -y with nothing installed is an MCP server that writes nothing else to stdout',
  async () => {
    const stdin = '{"jsonrpc":"2.0","id":1,"method":"initialize"}\n';
    const { stdout } = await registryProject().ok(['npx', '-y', name], { stdin });
    expect(JSON.parse(stdout).result.serverInfo.version).toBe(version);
  },
  SLOW_MS,
);
