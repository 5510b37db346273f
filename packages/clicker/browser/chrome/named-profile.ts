import { Database } from 'bun:sqlite';
import { existsSync } from 'node:fs';
import { mkdir, readFile, readlink, rm } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { z } from 'zod';
import { Failure, messageOf } from '#protocol/failure.ts';
import { cookie } from '#protocol/storage-state.ts';
import { codeOf } from '../../install/system-error.ts';
import { writePrivateFile } from '../../private-file.ts';
import type { CookieJar } from '../cookie-jar.ts';
import { cacheFolder } from '../installed/cache.ts';
import { writePreferences } from '../profile.ts';

const VERSION = 1;
const ORPHAN_EXIT_MS = 10_000;
const POLL_MS = 100;

const versioned = z.object({ version: z.int() });
const record = z.object({ version: z.literal(VERSION), sessionCookies: z.array(cookie) });

/** Whether a Chrome is running on the folder. Its socket tells, where a process id might have been given out again. */
async function hasChrome(folder: string): Promise<boolean> {
  const path = await readlink(join(folder, 'SingletonSocket')).catch(() => undefined);
  if (path === undefined) return false;
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });
}

/** A profile that outlives its browser, and that one browser at a time may hold. */
export class NamedProfile {
  /** Chrome's own part of it. */
  readonly data: string;
  readonly #recordPath: string;
  #lock: Database | undefined;
  #sessionCookies: z.output<typeof cookie>[] = [];

  private constructor(
    private readonly name: string,
    private readonly folder: string,
  ) {
    this.data = join(folder, 'chrome');
    this.#recordPath = join(folder, 'profile.json');
  }

  static async take(name: string): Promise<NamedProfile> {
    const profile = new NamedProfile(name, join(cacheFolder(), 'profiles', name));
    try {
      await profile.#take();
      return profile;
    } catch (error) {
      profile.release();
      if (error instanceof Failure) throw error;
      throw codeOf(error) === 'SQLITE_BUSY'
        ? profile.#inUse()
        : profile.#fail(`could not be opened in ${profile.folder}: ${messageOf(error)}.`);
    }
  }

  /** Chrome forgets session cookies when it ends, and many logins are such. */
  async restoreCookies(jar: CookieJar): Promise<void> {
    if (this.#sessionCookies.length > 0) await jar.write(this.#sessionCookies);
    // After a crash, these would undo whatever has happened to them since, such as a logout.
    await this.#write([]);
  }

  async keepCookies(jar: CookieJar): Promise<void> {
    await this.#write((await jar.read()).filter(({ expires }) => expires < 0));
  }

  release(): void {
    this.#lock?.close();
  }

  async #take(): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    // SQLite is a portable way to the system's file lock, which ends with its process.
    this.#lock = new Database(join(this.folder, 'lock'));
    this.#lock.run('PRAGMA journal_mode = MEMORY');
    this.#lock.run('BEGIN EXCLUSIVE');
    if (existsSync(this.#recordPath)) await this.#read();
    else await this.#write([]);
    // The browser of an owner that was killed takes a moment to follow it.
    const end = performance.now() + ORPHAN_EXIT_MS;
    while (await hasChrome(this.data)) {
      if (performance.now() > end) throw this.#inUse();
      await Bun.sleep(POLL_MS);
    }
    // Chrome honours a stale lock for ever if it was made under another host name, as in an earlier container.
    await rm(join(this.data, 'SingletonLock'), { force: true });
    if (!existsSync(this.data)) writePreferences(this.data);
  }

  async #read(): Promise<void> {
    const stored: unknown = await readFile(this.#recordPath, 'utf8')
      .then(JSON.parse)
      .catch(() => undefined);
    const version = versioned.safeParse(stored).data?.version ?? VERSION;
    if (version > VERSION)
      throw this.#fail(`has format ${version}, from a newer Vibium. Upgrade, or use another name.`);
    const { data } = record.safeParse(stored);
    if (!data) throw this.#fail(`is damaged. Delete ${this.#recordPath}, which loses only its session cookies.`);
    this.#sessionCookies = data.sessionCookies;
  }

  #write(sessionCookies: z.output<typeof cookie>[]): Promise<void> {
    return writePrivateFile(this.#recordPath, `${JSON.stringify({ version: VERSION, sessionCookies })}\n`);
  }

  #inUse(): Failure {
    return this.#fail('is in use by another browser. Close that one, or use another profile.');
  }

  #fail(predicate: string): Failure {
    return new Failure('session not created', `The profile "${this.name}" ${predicate}`);
  }
}
