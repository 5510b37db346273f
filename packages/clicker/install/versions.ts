import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  cachedVersions,
  executableOf,
  PRODUCTS,
  type Product,
  productFolder,
  versionsFolder,
} from '../browser/installed/cache.ts';
import type { Job } from './progress.ts';
import { damageOf } from './verify.ts';
import { Workshop } from './workshop.ts';

export interface Cached {
  version: string;
  product: Product;
  path: string;
  /** What is wrong with it. */
  damage: string | null;
}

/** Everything in the cache for this platform, checked, and newest first. */
export async function listCached(): Promise<Cached[]> {
  const found: Cached[] = [];
  for (const version of cachedVersions()) {
    for (const product of PRODUCTS.filter((product) => existsSync(productFolder(version, product)))) {
      const damage = (await damageOf(version, product)) ?? null;
      found.push({ version, product, path: executableOf(version, product), damage });
    }
  }
  return found;
}

/** The versions that launches use: one for Chrome, and perhaps a newer one for the headless shell. */
async function versionsInUse(): Promise<string[]> {
  const browsers = (await listCached()).filter(({ product, damage }) => !damage && product !== 'chromedriver');
  return [browsers[0], browsers.find(({ product }) => product === 'chrome')].flatMap((one) => one?.version ?? []);
}

/** Removes unfinished downloads, and all versions but the one named or else those in use. Gives those removed. */
export async function prune(keep: string | undefined, job: Job): Promise<string[]> {
  if (!existsSync(versionsFolder())) return [];
  await using workshop = await Workshop.open(job);
  const kept = keep ? [keep] : await versionsInUse();
  const removed = cachedVersions().filter((version) => !kept.includes(version));
  for (const version of removed) await workshop.discard(join(versionsFolder(), version));
  await workshop.discardDownloads();
  return removed;
}
