import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** As `os.homedir()`, which a warm command would take a millisecond to load. */
function homedir(): string {
  return (process.platform !== 'win32' && process.env.HOME) || process.getBuiltinModule('node:os').homedir();
}

export function cacheFolder(): string {
  const { VIBIUM_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (VIBIUM_CACHE_DIR) return resolve(VIBIUM_CACHE_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'vibium');
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'vibium');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'vibium');
}

/** The archives of one Chrome for Testing version, by the names that its manifests use. */
export const PRODUCTS = ['chrome', 'chrome-headless-shell', 'chromedriver'] as const;
export type Product = (typeof PRODUCTS)[number];

export const VERSION_FORM = /^\d+(\.\d+){3}$/;

const PLATFORMS: Record<string, string> = {
  'linux-x64': 'linux64',
  'linux-arm64': 'linux-arm64',
  'darwin-x64': 'mac-x64',
  'darwin-arm64': 'mac-arm64',
  'win32-x64': 'win64',
  // Windows on Arm runs x64 programs.
  'win32-arm64': 'win64',
};
const MACHINE = `${process.platform}-${process.arch}`;

/** This machine, by the name that Chrome for Testing has for it. */
export const PLATFORM: string = PLATFORMS[MACHINE] ?? MACHINE;

export function versionsFolder(): string {
  return join(cacheFolder(), 'chrome-for-testing');
}

/** The one folder at the top of a product's zip. */
export function topFolder(product: Product): string {
  return `${product}-${PLATFORM}`;
}

export function productFolder(version: string, product: Product): string {
  return join(versionsFolder(), version, topFolder(product));
}

export function executableIn(folder: string, product: Product): string {
  if (process.platform === 'win32') return join(folder, `${product}.exe`);
  const app = 'Google Chrome for Testing';
  const isApp = process.platform === 'darwin' && product === 'chrome';
  return isApp ? join(folder, `${app}.app`, 'Contents', 'MacOS', app) : join(folder, product);
}

export function executableOf(version: string, product: Product): string {
  return executableIn(productFolder(version, product), product);
}

/** Newest first. */
export function cachedVersions(): string[] {
  if (!existsSync(versionsFolder())) return [];
  return readdirSync(versionsFolder())
    .filter((name) => /^\d+(\.\d+)*$/.test(name))
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
}
