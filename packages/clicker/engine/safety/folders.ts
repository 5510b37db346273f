import { readlink, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** The only places where a session's caller may have files read and written. */
export interface Folders {
  readable(): Promise<string[]> | string[];
  writable: string[];
  /** The caller is on another machine. It opens no `file:` page at all, since one file leads to the next. */
  isRemote?: boolean;
  /** Ends a refusal, with the way to allow more. */
  advice: string;
}

/** Where a path really leads, even if its end does not exist yet, or is a link to what does not. */
async function realPathOf(path: string, links = 0): Promise<string> {
  try {
    return await realpath(path);
  } catch {
    if (dirname(path) === path) return path;
    const folder = await realPathOf(dirname(path), links);
    const target = links < 40 ? await readlink(path).catch(() => undefined) : undefined;
    return target === undefined ? join(folder, basename(path)) : realPathOf(resolve(folder, target), links + 1);
  }
}

export async function isInFolders(path: string, folders: string[]): Promise<boolean> {
  const real = await realPathOf(path);
  const ways = await Promise.all(folders.map(async (folder) => relative(await realPathOf(folder), real)));
  return ways.some((way) => way.split(sep)[0] !== '..' && !isAbsolute(way));
}
