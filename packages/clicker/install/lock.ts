import { Database } from 'bun:sqlite';
import { access, constants, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cacheFolder } from '../browser/installed/cache.ts';
import type { Job } from './progress.ts';
import { codeOf } from './system-error.ts';

const POLL_MS = 200;

function tryLock(database: Database): boolean {
  try {
    database.run('PRAGMA journal_mode = MEMORY');
    database.run('BEGIN EXCLUSIVE');
    return true;
  } catch (error) {
    if (codeOf(error) === 'SQLITE_BUSY') return false;
    throw error;
  }
}

/**
 * Waits for the sole right to change the cached browsers. SQLite serves only as a portable way to the system's file
 * lock, which ends with its process: a killed install leaves no stale lock, and a slow one is never taken for dead.
 */
export async function lockCache({ signal, onProgress }: Job): Promise<Disposable> {
  await mkdir(cacheFolder(), { recursive: true });
  const path = join(cacheFolder(), 'install.lock');
  const database = new Database(path);
  try {
    // SQLite opens another user's file for reading, and then takes no exclusive lock.
    await access(path, constants.W_OK);
    while (!tryLock(database)) {
      onProgress({ message: 'Waiting for another install to finish', done: 0 });
      await sleep(POLL_MS, undefined, { signal });
    }
  } catch (error) {
    database.close();
    throw error;
  }
  return database;
}
