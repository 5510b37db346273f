import { Failure, messageOf } from '#protocol/failure.ts';
import { cacheFolder } from '../browser/installed/cache.ts';

const ELSEWHERE = 'or set VIBIUM_CACHE_DIR to another folder';
const ADVICE: [codes: RegExp, advice: string][] = [
  [/^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL)$/, `There is no room: free some disk space, ${ELSEWHERE}.`],
  [
    /^(EACCES|EPERM|EBUSY|EROFS|ENOTDIR|EEXIST|EIO|SQLITE_(CANTOPEN|READONLY|IOERR).*)$/,
    `Make it a folder that this user can write to, close any browser that runs from it, ${ELSEWHERE}.`,
  ],
];

export function codeOf(error: unknown): string {
  return String(Reflect.get(Object(error), 'code') ?? '');
}

/** The failure to report if an error comes from the cache's disk, which no retry would mend. */
export function diskFailure(error: unknown): Failure | undefined {
  const advice = ADVICE.find(([codes]) => codes.test(codeOf(error)))?.[1];
  if (!advice) return undefined;
  return new Failure('unknown error', `Could not write to the cache ${cacheFolder()} (${messageOf(error)}). ${advice}`);
}
