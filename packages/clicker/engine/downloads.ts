import { constants, copyFile, mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, parse } from 'node:path';
import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import type { Browser } from '../browser/browser.ts';

const MOST_KEPT = 1000;

interface Download {
  name: string;
  hasEnded: boolean;
  saved: PromiseWithResolvers<string>;
}

/** Files that pages download. Each arrives in the browser's own folder, and is then kept under a name of its own. */
export class Downloads {
  readonly #downloads = new Map<string, Download>();
  #folder: Promise<string> | undefined;

  /** A browser that was not started here has none, and its downloads stay where it puts them. */
  readonly staging: string | undefined;

  constructor(
    private readonly browser: Browser,
    private readonly keptIn: string | undefined,
  ) {
    this.staging = browser.scratchFolder && join(browser.scratchFolder, 'downloads');
  }

  has(id: string): boolean {
    return this.#downloads.has(id);
  }

  began(id: string, name: string): void {
    const saved = Promise.withResolvers<string>();
    // Nobody may ever ask for it.
    saved.promise.catch(() => {});
    this.#downloads.set(id, { name, saved, hasEnded: false });
    const [oldest = ''] = this.#downloads.keys();
    if (this.#downloads.size > MOST_KEPT) this.#downloads.delete(oldest);
  }

  ended(id: string, path: string | null): void {
    const download = this.#downloads.get(id);
    if (!download || download.hasEnded) return;
    download.hasEnded = true;
    const { name, saved } = download;
    if (path === null) saved.reject(new Failure('action failed', `The download of ${quote(name)} broke off.`));
    // A raw BiDi client may have chosen a folder of its own.
    else
      saved.resolve(
        dirname(path) === this.staging ? this.#keep(path, name) : (this.browser.files?.fetch(path) ?? path),
      );
  }

  allEnded(): Promise<unknown> {
    return Promise.allSettled([...this.#downloads.values()].map(({ saved }) => saved.promise));
  }

  pathOf(id: string): Promise<string> {
    const download = this.#downloads.get(id);
    if (download) return download.saved.promise;
    return Promise.reject(new Failure('invalid argument', `There is no download ${quote(id)}.`));
  }

  async #keep(staged: string, suggested: string): Promise<string> {
    this.#folder ??= this.keptIn ? Promise.resolve(this.keptIn) : mkdtemp(join(tmpdir(), 'vibium-downloads-'));
    const folder = await this.#folder;
    await mkdir(folder, { recursive: true });
    const { name, ext } = parse(suggested.replace(/[\\/]/g, '_').replace(/^\.*$/, 'download'));
    for (let copy = 0; ; copy++) {
      const path = join(folder, `${name}${copy ? ` (${copy})` : ''}${ext}`);
      try {
        await copyFile(staged, path, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
        await rm(staged);
        return path;
      } catch (error) {
        if (Reflect.get(Object(error), 'code') !== 'EEXIST') throw error;
      }
    }
  }
}
