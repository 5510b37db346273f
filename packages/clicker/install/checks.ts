import { accessSync, constants, existsSync, readFileSync, statfsSync, statSync } from 'node:fs';
import { release } from 'node:os';
import { dirname } from 'node:path';
import { messageOf } from '#protocol/failure.ts';
import { chromeFlags } from '../browser/chrome/flags.ts';
import { hasDisplay } from '../browser/display.ts';
import { cacheFolder, PLATFORM } from '../browser/installed/cache.ts';
import { repairCommand } from '../browser/installed/find.ts';
import { CAUSES } from '../browser/launch-error.ts';
import { skipsDownload } from './install.ts';
import { megabytes } from './progress.ts';
import { listCached } from './versions.ts';

/** A failure stops browsers from running. A warning does not. */
export type Finding =
  { status: 'ok' | 'skipped'; detail: string } | { status: 'warning' | 'failed'; detail: string; fix: string };

/** A zip and what it unpacks to, side by side. */
const ROOM_FOR_AN_INSTALL = 700e6;

/** The kernel's settings that deny the sandbox its namespaces, each with the value that does so. */
const NAMESPACE_LIMITS: [setting: string, denying: string][] = [
  ['kernel.apparmor_restrict_unprivileged_userns', '1'],
  ['kernel.unprivileged_userns_clone', '0'],
  ['user.max_user_namespaces', '0'],
];

export function checkPlatform(): Finding {
  const detail = `${PLATFORM}, system release ${release()}`;
  if (!existsSync('/etc/alpine-release') && !existsSync('/etc/NIXOS')) return { status: 'ok', detail };
  const fix = 'Install this distribution’s own chromium package.';
  return { status: 'warning', detail: `${detail}, on a distribution where Chrome for Testing does not run`, fix };
}

export function checkBrowser(path: string | undefined): Finding {
  if (!path) {
    const install = `${skipsDownload() ? 'Unset VIBIUM_SKIP_BROWSER_DOWNLOAD and run' : 'Run'} \`clicker install\``;
    return {
      status: 'failed',
      detail: 'none was found',
      fix: `${install}, or set VIBIUM_BROWSER_PATH to Chrome, Chromium or Edge.`,
    };
  }
  if (!existsSync(path)) return { status: 'failed', detail: `${path} does not exist`, fix: CAUSES.missing.advice };
  if (Bun.which(path)) return { status: 'ok', detail: path };
  const fix = 'Name the browser’s program file in VIBIUM_BROWSER_PATH, and make it executable (chmod +x).';
  return { status: 'failed', detail: `${path} is not a program that this user can run`, fix };
}

/** `launchError` is what the real launch said, and is empty if it worked. */
export function checkLibraries(path: string, launchError: string): Finding {
  if (!launchError) return { status: 'ok', detail: 'the browser found all that it needs' };
  // The loader stops at the first missing library, and ldd names them all.
  const listing = Bun.which('ldd') ? Bun.spawnSync(['ldd', path]).stdout.toString() : '';
  const named = `${listing}\n${launchError}`.matchAll(/(\S+) => not found|shared libraries: ([^\s:]+)/g);
  const missing = [...new Set([...named].map(([, listed, loaded]) => listed ?? loaded))];
  if (missing.length > 0 || CAUSES.libraries.symptom.test(launchError))
    return {
      status: 'failed',
      detail: `missing ${missing.join(', ') || 'a library or a symbol'}`,
      fix: CAUSES.libraries.advice,
    };
  return listing.includes('=>')
    ? { status: 'ok', detail: 'ldd finds them all' }
    : { status: 'skipped', detail: 'ldd cannot read this browser' };
}

export function checkDisplay(headless: boolean, launchError: string): Finding {
  const name = process.platform === 'linux' ? process.env.DISPLAY || process.env.WAYLAND_DISPLAY : 'the desktop';
  if (headless) return { status: 'ok', detail: 'not needed when headless' };
  if (!hasDisplay()) {
    const fix = 'To see a window, set DISPLAY or WAYLAND_DISPLAY. With --headless none is looked for.';
    return { status: 'warning', detail: 'there is none, so the browser runs headless', fix };
  }
  if (CAUSES.display.symptom.test(launchError))
    return { status: 'failed', detail: `${name} cannot be opened`, fix: CAUSES.display.advice };
  return launchError ? { status: 'skipped', detail: `${name} was not reached` } : { status: 'ok', detail: `${name}` };
}

function namespaceLimits(): string[] {
  return NAMESPACE_LIMITS.flatMap(([setting, denying]) => {
    const file = `/proc/sys/${setting.replace('.', '/')}`;
    return existsSync(file) && readFileSync(file, 'utf8').trim() === denying ? `${setting} is ${denying}` : [];
  });
}

export function checkSandbox(launchError: string): Finding {
  if (CAUSES.sandbox.symptom.test(launchError))
    return {
      status: 'failed',
      detail: ['the system refused it', ...namespaceLimits()].join('; '),
      fix: CAUSES.sandbox.advice,
    };
  if (process.getuid?.() === 0)
    return {
      status: 'warning',
      detail: 'off, since Chrome has none as root',
      fix: 'Run as another user to open pages that you do not trust.',
    };
  if (chromeFlags('', true).includes('--no-sandbox'))
    return { status: 'warning', detail: 'off', fix: 'Take --no-sandbox out of VIBIUM_CHROME_ARGS.' };
  return launchError ? { status: 'skipped', detail: 'no browser started' } : { status: 'ok', detail: 'on' };
}

/** `browser` is the one that launches use: damage to any other is only a warning. */
export async function checkCache(browser: string | undefined): Promise<Finding> {
  const folder = cacheFolder();
  let nearest = folder;
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  const damaged = (await listCached()).filter(({ damage }) => damage);
  if (damaged.length > 0) {
    const repairs = new Set(damaged.map(({ version, product }) => `\`${repairCommand(version, product)}\``));
    return {
      status: damaged.some(({ path }) => path === browser) ? 'failed' : 'warning',
      detail: damaged.map(({ version, product, damage }) => `${product} ${version}: ${damage}`).join('; '),
      fix: `Run ${[...repairs].join(' and ')}.`,
    };
  }
  const status = browser ? 'warning' : 'failed';
  try {
    if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is not a folder`);
    accessSync(nearest, constants.W_OK);
  } catch (error) {
    return {
      status,
      detail: `${folder} cannot be written to (${messageOf(error)})`,
      fix: 'Set VIBIUM_CACHE_DIR to a folder that this user can write to.',
    };
  }
  const { bavail, bsize } = statfsSync(nearest);
  if (bavail * bsize >= ROOM_FOR_AN_INSTALL) return { status: 'ok', detail: folder };
  const fix = 'Free some space, run `clicker install --prune`, or set VIBIUM_CACHE_DIR to a folder on another disk.';
  return { status, detail: `${folder} has only ${megabytes(bavail * bsize)} free`, fix };
}
