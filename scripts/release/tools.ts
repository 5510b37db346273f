import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, step } from '../commands.mjs';

/** Installs a package that only releases need, apart from the project's dependencies, and gives its folder. */
export function installTool(name: string, version: string, flags: string[] = []): string {
  const home = join(ROOT, '.tools', `${name.replace(/^@.*\//, '')}-${version}`);
  const done = join(home, 'installed');
  if (!existsSync(done)) {
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, 'package.json'), JSON.stringify({ private: true, dependencies: { [name]: version } }));
    const args = ['install', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund', ...flags];
    step(`Installing ${name} ${version}`, 'npm', args, { cwd: home, shell: process.platform === 'win32' });
    writeFileSync(done, '');
  }
  return join(home, 'node_modules', name);
}

function lockedEntry(project: string, name: string): { version: string; integrity: string } {
  return JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8')).packages[`node_modules/${name}`];
}

/** Installs another platform's package that the project's lockfile pins, and holds it to that checksum. */
export function installForeign(name: string): string {
  const { version, integrity } = lockedEntry(ROOT, name);
  // Without --force, npm refuses a package for another system.
  const folder = installTool(name, version, ['--force', '--loglevel=error']);
  const home = folder.slice(0, folder.lastIndexOf('node_modules'));
  if (lockedEntry(home, name).integrity === integrity) return folder;
  throw new Error(`${name} ${version} does not have the checksum in package-lock.json. Delete ${home} and try again.`);
}
