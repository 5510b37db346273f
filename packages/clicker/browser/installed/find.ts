import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { log } from '../../log.ts';
import { hasDisplay } from '../display.ts';
import { cachedVersions, executableOf, type Product, productFolder } from './cache.ts';
import { readReceipt, visibleDamage } from './receipt.ts';
import { CHROME_FAMILY, installedPath } from './system.ts';

function isUsable(version: string, product: Product): boolean {
  const folder = productFolder(version, product);
  // A zip that the user unpacked there has no receipt, and is taken on trust.
  const receipt = readReceipt(folder);
  const damage = receipt && visibleDamage(folder, receipt);
  if (damage) log.warn(`Not using ${folder}: ${damage}. \`${repairCommand(version, product)}\` repairs it.`);
  return !damage && existsSync(executableOf(version, product));
}

export function repairCommand(version: string, product: Product): string {
  return `clicker install ${version}${product === 'chrome-headless-shell' ? ' --headless-shell' : ''}`;
}

/** The first of these products in the newest cached version that has one. */
function findCached(products: Product[]): string | undefined {
  for (const version of cachedVersions()) {
    const product = products.find((product) => isUsable(version, product));
    if (product) return executableOf(version, product);
  }
  return undefined;
}

async function findSystem(): Promise<string | undefined> {
  const usual = CHROME_FAMILY.map(installedPath).find(Boolean);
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
export async function findBrowser(named: string | undefined, headless = false): Promise<string | undefined> {
  const chosen = named || process.env.VIBIUM_BROWSER_PATH;
  if (chosen) return (/[\\/]/.test(chosen) ? null : Bun.which(chosen)) ?? resolve(chosen);
  const products: Product[] = headless || !hasDisplay() ? ['chrome-headless-shell', 'chrome'] : ['chrome'];
  return findCached(products) ?? (await findSystem());
}

export function findChromedriver(): string | undefined {
  return findCached(['chromedriver']) ?? Bun.which('chromedriver') ?? undefined;
}
