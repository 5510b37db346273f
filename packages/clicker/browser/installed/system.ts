import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Failure } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';

export type BrowserName = NonNullable<LaunchOptions['browser']>;

interface Install {
  title: string;
  commands: string[];
  /** Its program below the folder of its macOS app, and below Windows' program folders. */
  mac: string;
  windows: string;
  /** Its user's data, below the system's folder for such. */
  data?: Partial<Record<NodeJS.Platform, string>>;
}

/** In the order of preference. */
const INSTALLS: Record<BrowserName, Install> = {
  chrome: {
    title: 'Google Chrome',
    commands: ['google-chrome-stable', 'google-chrome'],
    mac: 'Google Chrome',
    windows: 'Google\\Chrome\\Application\\chrome.exe',
    data: { linux: 'google-chrome', darwin: 'Google/Chrome', win32: 'Google\\Chrome\\User Data' },
  },
  chromium: {
    title: 'Chromium',
    commands: ['chromium', 'chromium-browser'],
    mac: 'Chromium',
    windows: 'Chromium\\Application\\chrome.exe',
    data: { linux: 'chromium', darwin: 'Chromium', win32: 'Chromium\\User Data' },
  },
  edge: {
    title: 'Microsoft Edge',
    commands: ['microsoft-edge', 'microsoft-edge-stable'],
    mac: 'Microsoft Edge',
    windows: 'Microsoft\\Edge\\Application\\msedge.exe',
    data: { linux: 'microsoft-edge', darwin: 'Microsoft Edge', win32: 'Microsoft\\Edge\\User Data' },
  },
  firefox: {
    title: 'Firefox',
    commands: ['firefox', 'firefox-esr'],
    mac: 'firefox',
    windows: 'Mozilla Firefox\\firefox.exe',
  },
};

export const CHROME_FAMILY: BrowserName[] = ['chrome', 'chromium', 'edge'];

function usualPaths({ title, mac, windows }: Install): string[] {
  if (process.platform === 'darwin') {
    return ['/', homedir()].map((root) => join(root, 'Applications', `${title}.app`, 'Contents', 'MacOS', mac));
  }
  if (process.platform !== 'win32') return [];
  const roots = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap((name) => process.env[name] ?? []);
  return roots.map((root) => join(root, windows));
}

export function installedPath(name: BrowserName): string | undefined {
  const install = INSTALLS[name];
  return [...install.commands.flatMap((command) => Bun.which(command) ?? []), ...usualPaths(install)].find(existsSync);
}

/** The browser that was asked for by name. No other takes its place. */
export function findInstall(name: BrowserName): string {
  const path = installedPath(name);
  if (path) return path;
  const { title, commands } = INSTALLS[name];
  throw new Failure(
    'session not created',
    `${title} was not found, as ${commands.join(' or ')} on the PATH or in its usual place. Install it, or give its path with --executable-path.`,
  );
}

/** Where a browser keeps the profiles that its user browses with. */
export function userDataFolder(name: BrowserName): string | undefined {
  const { platform, env } = process;
  const folder = INSTALLS[name].data?.[platform];
  if (folder === undefined) return undefined;
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', folder);
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), folder);
  return join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), folder);
}
