import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { lstat, readdir, readlink, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '#protocol/failure.ts';
import { log } from '../log.ts';

const PROFILE_NAME = /^vibium-profile-(\d+)-\w+$/;
/** A socket's path holds 107 bytes, and Chrome will not start if this does not fit below its temporary folder. */
const LONGEST_TMPDIR = 107 - '/.org.chromium.Chromium.XXXXXX/SingletonSocket'.length;

const PREFERENCES = {
  // The password manager's bubbles and leak warnings take the focus from the page.
  credentials_enable_service: false,
  profile: { password_manager_enabled: false, password_manager_leak_detection: false },
  autofill: { profile_enabled: false, credit_card_enabled: false },
  safebrowsing: { enabled: false },
  translate: { enabled: false },
};

export function writePreferences(folder: string): void {
  mkdirSync(join(folder, 'Default'), { recursive: true });
  writeFileSync(join(folder, 'Default', 'Preferences'), JSON.stringify(PREFERENCES));
}

/** Makes a fresh profile. Its name holds our process id, by which a later launch can tell that it was orphaned. */
export async function createProfile(): Promise<string> {
  // With no turn of the event loop in between, the browser is started before anything else is loaded.
  const folder = mkdtempSync(join(tmpdir(), `vibium-profile-${process.pid}-`));
  writePreferences(folder);
  return folder;
}

/** A browser that is killed leaves its temporary files, so it is told to keep them in its profile if that is ours. */
export function environmentFor(args: string[]): NodeJS.ProcessEnv {
  const flag = '--user-data-dir=';
  const profile = args.findLast((arg) => arg.startsWith(flag))?.slice(flag.length) ?? '';
  const fits = PROFILE_NAME.test(basename(profile)) && Buffer.byteLength(profile) <= LONGEST_TMPDIR;
  return process.platform === 'linux' && fits ? { ...process.env, TMPDIR: profile } : process.env;
}

export async function removeProfile(folder: string): Promise<void> {
  // Where its temporary files are elsewhere, the profile links to the folder of its singleton socket.
  const socketFolder = dirname(await readlink(join(folder, 'SingletonSocket')).catch(() => ''));
  const isChromes = /^\.?(org\.chromium|com\.google|com\.microsoft)\./.test(basename(socketFolder));
  for (const path of isChromes ? [socketFolder, folder] : [folder]) {
    await rm(path, { recursive: true, force: true, maxRetries: 5 }).catch((error: unknown) =>
      log.warn(`Could not remove ${path}: ${messageOf(error)}`),
    );
  }
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return Reflect.get(Object(error), 'code') !== 'ESRCH';
  }
}

export async function removeOrphanedProfiles(): Promise<void> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    const owner = PROFILE_NAME.exec(name)?.[1];
    if (!owner || isAlive(Number(owner))) continue;
    const folder = join(tmpdir(), name);
    const stats = await lstat(folder).catch(() => undefined);
    if (stats?.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid)) await removeProfile(folder);
  }
}
