// A session is a folder that holds one entry, its daemon's socket, under a name that is never used again. A daemon
// claims the session by renaming a prepared folder into place, which fails while another's entry is there. A dead
// daemon's entry is removed by its own name. So neither two starts nor two clean-ups can displace a living daemon.
import { mkdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { systemCodeOf } from '../output.ts';
import { keyOf, sessionsFolder } from './address.ts';

/** The path for a new claim, in a folder that nobody looks into yet. */
export async function draftClaim(): Promise<string> {
  const sessions = await sessionsFolder();
  const random = keyOf(crypto.randomUUID()).slice(0, 8);
  mkdirSync(dirname(sessions), { recursive: true });
  mkdirSync(sessions, { recursive: true, mode: 0o700 });
  const folder = join(sessions, `new-${random}`);
  mkdirSync(folder, { mode: 0o700 });
  return join(folder, `${process.pid}-${random}`);
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It is gone already, or another daemon has claimed it.
  }
}

/** Makes a draft the session's claim and gives its new path, unless the session is taken. */
export function takeClaim(draft: string, session: string): string | undefined {
  const folder = join(dirname(dirname(draft)), keyOf(session));
  // Windows does not rename onto a folder, even an empty one.
  removeIfEmpty(folder);
  try {
    renameSync(dirname(draft), folder);
    return join(folder, basename(draft));
  } catch (error) {
    releaseClaim(draft);
    if (['ENOTEMPTY', 'EEXIST', 'EPERM'].includes(String(systemCodeOf(error)))) return undefined;
    throw error;
  }
}

export function releaseClaim(claim: string): void {
  rmSync(claim, { force: true });
  removeIfEmpty(dirname(claim));
}
