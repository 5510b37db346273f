import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { cacheFolder } from './cache.ts';

const SYSTEM_COMMANDS = ['google-chrome-stable', 'google-chrome', 'chromium', 'chromium-browser', 'microsoft-edge'];

function systemPaths(): string[] {
  if (process.platform === 'darwin') {
    return ['Google Chrome', 'Chromium', 'Microsoft Edge'].flatMap((app) =>
      ['/', homedir()].map((root) => join(root, 'Applications', `${app}.app`, 'Contents', 'MacOS', app)),
    );
  }
  if (process.platform !== 'win32') return [];
  const roots = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap((name) => process.env[name] ?? []);
  return [
    'Google\\Chrome\\Application\\chrome.exe',
    'Chromium\\Application\\chrome.exe',
    'Microsoft\\Edge\\Application\\msedge.exe',
  ].flatMap((path) => roots.map((root) => join(root, path)));
}

/** The newest cached Chrome for Testing that holds one of these files. */
function findCached(files: string[]): string | undefined {
  const root = join(cacheFolder(), 'chrome-for-testing');
  const list = (folder: string): string[] =>
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  if (!existsSync(root)) return undefined;
  return list(root)
    .filter((name) => /^\d+(\.\d+)*$/.test(name))
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    .flatMap((version) => list(join(root, version)).map((top) => join(root, version, top)))
    .flatMap((folder) => files.map((file) => join(folder, file)))
    .find(existsSync);
}

async function findSystem(): Promise<string | undefined> {
  const usual = [...SYSTEM_COMMANDS.flatMap((name) => Bun.which(name) ?? []), ...systemPaths()].find(existsSync);
  if (usual) return usual;
  // chrome-launcher also knows unusual places, but it runs programs to search them, so it comes last.
  const { Launcher } = await import('chrome-launcher');
  try {
    return Launcher.getFirstInstallation();
  } catch {
    return undefined;
  }
}

/** The browser to run. One that the user names is returned even if it is missing, so that the error names it. */
export async function findBrowser(named: string | undefined): Promise<string | undefined> {
  const chosen = named || process.env.VIBIUM_BROWSER_PATH;
  if (chosen) return (/[\\/]/.test(chosen) ? null : Bun.which(chosen)) ?? resolve(chosen);
  const macApp = 'Google Chrome for Testing.app/Contents/MacOS/Google Chrome for Testing';
  return findCached(['chrome', 'chrome.exe', macApp]) ?? (await findSystem());
}

export function findChromedriver(): string | undefined {
  return findCached(['chromedriver', 'chromedriver.exe']) ?? Bun.which('chromedriver') ?? undefined;
}
