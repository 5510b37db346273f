import { existsSync, statSync } from 'node:fs';
import { messageOf } from '#protocol/failure.ts';
import { cachedVersions, PLATFORM, type Product, productFolder, VERSION_FORM } from '../browser/installed/cache.ts';
import { readReceipt } from '../browser/installed/receipt.ts';
import { log } from '../log.ts';
import { DownloadFailure, download } from './http.ts';
import { archiveUrl, findRelease, type Release } from './manifest.ts';
import type { Job } from './progress.ts';
import { diskFailure } from './system-error.ts';
import { BadArchive, unpack } from './unpack.ts';
import { damageOf, isIntact } from './verify.ts';
import { remove, Workshop } from './workshop.ts';

export interface Order {
  /** A channel or an exact version. With neither it is Stable, or with no network whatever is cached. */
  wanted?: string | undefined;
  browser: Product;
  withDriver: boolean;
}

export interface Installed {
  version: string;
  product: Product;
  /** False if everything was there already. */
  changed: boolean;
}

export function skipsDownload(): boolean {
  return !['', '0', 'false'].includes(process.env.VIBIUM_SKIP_BROWSER_DOWNLOAD?.trim().toLowerCase() ?? '');
}

async function fetchProduct(release: Release, product: Product, workshop: Workshop, job: Job): Promise<void> {
  const { version, channel } = release;
  const url = archiveUrl(release, product);
  if (!url) throw new Error(`The manifest lists none for ${PLATFORM}.`);
  const zip = workshop.zipOf(version, product);
  // A bad zip may come from a damaged transfer or an earlier run's remains, so it gets one fresh start.
  for (let isLast = false; ; isLast = true) {
    const into = await workshop.emptyFolder();
    try {
      await download(url, zip, `Downloading ${product} ${version}`, job);
      job.onProgress({ message: `Unpacking ${product} ${version}`, done: 0 });
      const { folder } = await unpack(zip, into, { products: [product], channel, signal: job.signal });
      return await workshop.accept(folder);
    } catch (error) {
      const wasInterrupted = error instanceof DownloadFailure || job.signal?.aborted;
      if (!wasInterrupted || !statSync(zip, { throwIfNoEntry: false })?.size) await remove(zip);
      await remove(into);
      if (!(error instanceof BadArchive)) throw error;
      if (isLast) throw new DownloadFailure(url, error.message);
    }
  }
}

/** A good cached version that would do if the manifest cannot be had. */
async function findFallback({ wanted, browser }: Order): Promise<string | undefined> {
  for (const version of cachedVersions()) {
    const fits = !wanted || wanted === version || wanted === readReceipt(productFolder(version, browser))?.channel;
    if (fits && (await isIntact(version, browser))) return version;
  }
  return undefined;
}

async function lacking(version: string, products: Product[]): Promise<Product[]> {
  const intact = await Promise.all(products.map((product) => isIntact(version, product)));
  return products.filter((_, index) => !intact[index]);
}

function warnOfDriver(error: unknown): void {
  log.warn(`chromedriver was not installed, and Vibium does not need it. ${messageOf(diskFailure(error) ?? error)}`);
}

async function installRelease(release: Release, products: Product[], job: Job): Promise<boolean> {
  const { version } = release;
  await using workshop = await Workshop.open(job);
  let changed = false;
  for (const product of products) {
    // Another install may have done the work while this one waited.
    const damage = await damageOf(version, product);
    if (!damage) continue;
    if (existsSync(productFolder(version, product))) log.warn(`Repairing ${product} ${version}: ${damage}.`);
    try {
      await fetchProduct(release, product, workshop, job);
      changed = true;
    } catch (error) {
      if (product !== 'chromedriver' || job.signal?.aborted) throw error;
      warnOfDriver(error);
    }
  }
  if (changed) await workshop.publish(version);
  return changed;
}

/** Makes sure that the cache holds a good copy of a browser. */
export async function install(order: Order, job: Job): Promise<Installed> {
  const { wanted = 'stable', browser: product } = order;
  const fallback = await findFallback(order);
  const driver: Product[] = order.withDriver ? ['chromedriver'] : [];
  if (fallback && VERSION_FORM.test(wanted) && (await lacking(fallback, driver)).length === 0)
    return { version: fallback, product, changed: false };

  let release: Release;
  try {
    release = await findRelease(wanted, product, job, fallback ? 1 : undefined);
  } catch (error) {
    if (!fallback || !(error instanceof DownloadFailure)) throw error;
    log.warn(`Keeping the cached ${product} ${fallback}. ${error.message}`);
    return { version: fallback, product, changed: false };
  }

  const { version } = release;
  const missing = await lacking(version, version === fallback ? driver : [product, ...driver]);
  try {
    return { version, product, changed: missing.length > 0 && (await installRelease(release, missing, job)) };
  } catch (error) {
    if (missing.includes(product)) throw diskFailure(error) ?? error;
    warnOfDriver(error);
    return { version, product, changed: false };
  }
}
