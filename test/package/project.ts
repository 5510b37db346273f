import { expect } from 'bun:test';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { THIS_PLATFORM } from '../../packages/client/platforms.ts';
import { packMain, packPlatform } from '../../scripts/release/tarballs.ts';
import { BINARY, ROOT, run } from '../support/clicker.ts';

/** A user's environment: no Bun, no display, and nothing of the npm run that started the tests. */
function userEnvironment() {
  const inherited = Object.keys(process.env).filter((name) => /^(npm_(?!config_registry)|INIT_CWD$)/i.test(name));
  const folders = process.env.PATH.split(delimiter).filter(
    (folder) => !folder.includes('node_modules') && !['bun', 'bun.exe'].some((file) => existsSync(join(folder, file))),
  );
  return {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    PATH: folders.join(delimiter),
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    npm_config_update_notifier: 'false',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
  };
}

/** An empty project whose path has a space and an accent. */
export function newProject(parent, settings = {}) {
  const folder = join(parent, 'mon café');
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "name": "consumer", "private": true }');
  const env = { ...userEnvironment(), VIBIUM_CACHE_DIR: join(parent, 'cache'), ...settings };
  const attempt = (command, options = {}) => run(command, { cwd: folder, ...options, env: { ...env, ...options.env } });
  return {
    folder,
    env,
    attempt,
    write: (file, text) => writeFileSync(join(folder, file), text),
    /** Runs a command that must succeed. */
    async ok(command, options?) {
      const result = await attempt(command, options);
      expect(result.code, `${command.join(' ')}\n${result.stdout}${result.stderr}`).toBe(0);
      return result;
    },
  };
}

/** A tarball of the client's one dependency, so that an install needs no public registry. */
export async function packDependency(into) {
  const { stdout } = await run(['npm', 'pack', '--silent', '--ignore-scripts', join(ROOT, 'node_modules/ws')], {
    cwd: into,
  });
  return join(into, stdout.trim());
}

/** All that an install on this platform needs, uncompressed for speed. */
export async function packForThisPlatform(into) {
  const options = { into, gzipLevel: 0 };
  const [main, platform, dependency] = await Promise.all([
    packMain(options),
    packPlatform(THIS_PLATFORM, BINARY, options),
    packDependency(into),
  ]);
  return { main, platform, dependency };
}
