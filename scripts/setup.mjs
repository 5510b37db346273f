import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { BINARY, BUN, ROOT, step } from './commands.mjs';

/**
 * Does some work unless a stamp says that it was done for the same inputs.
 * @param {string} stampFile
 * @param {string} inputs
 * @param {string} product A file that the work leaves.
 * @param {() => void} work
 * @returns {void}
 */
function unlessFresh(stampFile, inputs, product, work) {
  const stamp = createHash('sha256').update(inputs).digest('hex');
  const path = join(ROOT, stampFile);
  if (existsSync(path) && existsSync(product) && readFileSync(path, 'utf8') === stamp) return;
  work();
  writeFileSync(path, stamp);
}

const DEPENDENCIES_STAMP = 'node_modules/.vibium-stamp';

/**
 * Whether npm itself has installed the lockfile's packages, as it does before it prepares an install from git.
 * @returns {boolean}
 */
function npmHasInstalled() {
  /** @type {(file: string) => number} */
  const changed = (file) => statSync(join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed(DEPENDENCIES_STAMP) > 0 || changed('node_modules/bun/install.js') === 0) return false;
  return changed('node_modules/.package-lock.json') >= changed('package-lock.json');
}

/** @returns {void} */
export function ensureDependencies() {
  unlessFresh(DEPENDENCIES_STAMP, readFileSync(join(ROOT, 'package-lock.json'), 'utf8'), BUN, () => {
    // The peers among the dev dependencies would download browsers in their install scripts. Only Bun needs its own.
    // An install from git runs this too, and hands down its own settings, such as --global and --omit.
    const everything = ['--global=false', '--include=dev', '--include=optional'];
    const args = ['ci', ...everything, '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
    if (!npmHasInstalled()) step('Installing dependencies', 'npm', args, { shell: process.platform === 'win32' });
    step('Installing Bun', process.execPath, ['install.js'], { cwd: join(ROOT, 'node_modules/bun') });
  });
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? (entry.name === 'generated' ? [] : filesIn(path)) : path;
  });
}

/** @returns {void} */
export function ensureBuild() {
  const sources = ['packages', 'npm/vibium', 'scripts/build'].flatMap((folder) => filesIn(join(ROOT, folder)));
  const files = [...sources, join(ROOT, 'package.json'), join(ROOT, 'package-lock.json')];
  const inputs = files.map((file) => `${file} ${statSync(file).mtimeMs}`).join('\n');
  unlessFresh('dist/.stamp', inputs, BINARY, () => step('Building', BUN, ['scripts/build/index.ts']));
}

/**
 * @param {string} command
 * @returns {boolean}
 */
export function hasCommand(command) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, command)));
}

/**
 * Installs Debian packages where that is ours to do: as root with apt, as in containers and CI. Says whether it is.
 * @param {string[]} packages
 * @returns {boolean}
 */
export function aptInstall(packages) {
  if (process.getuid?.() !== 0 || !hasCommand('apt-get')) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const options = ['-qq', '-o', 'DPkg::Lock::Timeout=300', '-o', 'Dpkg::Use-Pty=0'];
  step('Updating the package lists', 'apt-get', ['update', ...options], { env });
  step(
    `Installing ${packages.join(', ')}`,
    'apt-get',
    ['install', '-y', '--no-install-recommends', ...options, ...packages],
    {
      env,
      stdio: ['ignore', 'ignore', 2],
    },
  );
  return true;
}

/** @returns {void} */
export function ensureBrowser() {
  const { stdout } = spawnSync(BINARY, ['paths', '--json'], { encoding: 'utf8' });
  if (process.env.VIBIUM_BROWSER_PATH || JSON.parse(stdout).browser) return;
  // Ubuntu's package of that name only points to a snap, which a container cannot run.
  const isUbuntu = existsSync('/etc/os-release') && /^ID=ubuntu$/m.test(readFileSync('/etc/os-release', 'utf8'));
  if (isUbuntu || !aptInstall(['chromium', 'fonts-liberation'])) step('Installing a browser', BINARY, ['install']);
}
