import { lstat, mkdir, mkdtemp, readdir, readlink, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '#protocol/failure.ts';
import { log } from '../log.ts';

const PREFERENCES = {
  // The password manager's bubbles and leak warnings take the focus from the page.
  credentials_enable_service: false,
  profile: { password_manager_enabled: false, password_manager_leak_detection: false },
  autofill: { profile_enabled: false, credit_card_enabled: false },
  safebrowsing: { enabled: false },
  translate: { enabled: false },
};

/** Makes a fresh profile. Its name holds our process id, by which a later launch can tell that it was orphaned. */
export async function createProfile(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), `vibium-profile-${process.pid}-`));
  await mkdir(join(folder, 'Default'));
  await writeFile(join(folder, 'Default', 'Preferences'), JSON.stringify(PREFERENCES));
  return folder;
}

export async function removeProfile(folder: string): Promise<void> {
  // A killed Chrome also leaves the folder of its singleton socket, to which the profile links.
  const socketFolder = dirname(await readlink(join(folder, 'SingletonSocket')).catch(() => ''));
  const isChromes = /^\.?(org\.chromium|com\.google|com\.microsoft)\./.test(basename(socketFolder));
  for (const path of isChromes ? [socketFolder, folder] : [folder]) {
    await rm(path, { recursive: true, force: true, maxRetries: 5 }).catch((error: unknown) =>
      log.warn(`Could not remove ${path}: ${messageOf(error)}`),
    );
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return Reflect.get(Object(error), 'code') !== 'ESRCH';
  }
}

export async function removeOrphanedProfiles(): Promise<void> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    const owner = /^vibium-profile-(\d+)-\w+$/.exec(name)?.[1];
    if (!owner || isAlive(Number(owner))) continue;
    const folder = join(tmpdir(), name);
    const stats = await lstat(folder).catch(() => undefined);
    if (stats?.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid)) await removeProfile(folder);
  }
}
