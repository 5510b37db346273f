import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { type Product, topFolder, versionsFolder } from '../browser/installed/cache.ts';
import { lockCache } from './lock.ts';
import type { Job } from './progress.ts';
import { codeOf } from './system-error.ts';

const RENAME_ATTEMPTS = 20;

export function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 5 });
}

/** On Windows, a virus scanner holds new files open for a moment, and their folder cannot be renamed until then. */
async function move(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(from, to);
    } catch (error) {
      const isHeld = process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(codeOf(error));
      if (!isHeld || attempt === RENAME_ATTEMPTS) throw error;
      await Bun.sleep(500);
    }
  }
}

/**
 * The place beside the versions' folders where they are put together and taken apart, by one process at a time.
 * Nothing enters or leaves a version's folder but by a rename, so it is complete or absent whenever work stops.
 */
export class Workshop implements AsyncDisposable {
  readonly #root = join(versionsFolder(), '.incomplete');
  /** Unlike the rest, these outlast a failed install, for the next one to resume. */
  readonly #downloads = join(this.#root, 'downloads');
  readonly #scratch = join(this.#root, 'scratch');
  readonly #ready = join(this.#scratch, 'ready');

  private constructor(private readonly lock: Disposable) {}

  static async open(job: Job): Promise<Workshop> {
    const workshop = new Workshop(await lockCache(job));
    try {
      await remove(workshop.#scratch);
      for (const folder of [workshop.#downloads, workshop.#ready]) await mkdir(folder, { recursive: true });
      return workshop;
    } catch (error) {
      await workshop[Symbol.asyncDispose]();
      throw error;
    }
  }

  zipOf(version: string, product: Product): string {
    return join(this.#downloads, `${version}-${topFolder(product)}.zip`);
  }

  emptyFolder(): Promise<string> {
    return mkdtemp(join(this.#scratch, 'work-'));
  }

  /** Takes a product's folder that has been checked, to be published with the others. */
  accept(folder: string): Promise<void> {
    return move(folder, join(this.#ready, basename(folder)));
  }

  /** Moves what was accepted into a version's folder, in place of what is there. */
  async publish(version: string): Promise<void> {
    const target = join(versionsFolder(), version);
    if (!existsSync(target)) await move(this.#ready, target);
    else {
      for (const name of await readdir(this.#ready)) {
        if (existsSync(join(target, name))) await this.discard(join(target, name));
        await move(join(this.#ready, name), join(target, name));
      }
    }
    await this.discardDownloads();
  }

  async discard(path: string): Promise<void> {
    await move(path, join(await this.emptyFolder(), 'discarded'));
  }

  discardDownloads(): Promise<void> {
    return remove(this.#downloads);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    using _lock = this.lock;
    // What cannot be removed now goes at the next install, and must not hide this one's outcome.
    await remove(this.#scratch).catch(() => {});
    for (const folder of [this.#downloads, this.#root]) await rmdir(folder).catch(() => {});
  }
}
