// Where the daemon of a session is found. A warm command loads this, so it does without node:fs, which takes 4 ms to load.
import { lstat, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { VERSION } from '#protocol/version.ts';
import { cacheFolder } from '../cache-folder.ts';
import { systemCodeOf, UsageError } from '../output.ts';

export const DEFAULT_SESSION = 'default';
export const IS_WINDOWS = process.platform === 'win32';
/** A socket's path has room for 103 bytes on macOS, of which a claim takes up to 38. */
const LONGEST_FOLDER = 65;
const KEY = /^[\da-f]{16}$/;

export function keyOf(text: string): string {
  return new Bun.CryptoHasher('sha256').update(text).digest('hex').slice(0, 16);
}

export function sessionName(flag: string | undefined): string {
  const name = flag ?? (process.env.VIBIUM_SESSION || DEFAULT_SESSION);
  if (/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,63}$/u.test(name)) return name;
  const source = flag === undefined ? 'VIBIUM_SESSION' : '--session';
  throw new UsageError(`${source} is ${quote(name)}. A name has up to 64 letters and digits, with _ . or - between.`);
}

/** Tells this binary from any other, also of the same version. */
export function buildId(): string {
  const { size, lastModified } = Bun.file(process.execPath);
  return `${VERSION} ${size} ${lastModified}`;
}

/** Downloads are kept here, since a browser's own folder goes with it. */
export function downloadFolder(): string {
  return join(cacheFolder(), 'output');
}

function unlessMissing(error: unknown): undefined {
  if (systemCodeOf(error) !== 'ENOENT') throw error;
}

/** The folder of all sessions. Whoever could write there could pose as a daemon, so it must be ours alone. */
export async function sessionsFolder(): Promise<string> {
  const usual = join(cacheFolder(), 'sessions');
  if (IS_WINDOWS) return usual;
  const uid = process.getuid?.();
  const folder = Buffer.byteLength(usual) <= LONGEST_FOLDER ? usual : `/tmp/vibium-${uid}-${keyOf(usual)}`;
  const stats = await lstat(folder).catch(unlessMissing);
  if (!stats || (stats.isDirectory() && stats.uid === uid && (stats.mode & 0o077) === 0)) return folder;
  throw new Failure(
    'not allowed',
    `${folder} must be a folder that only you can open. Run chmod 700 on it, remove it, or set VIBIUM_CACHE_DIR.`,
  );
}

async function entriesOf(folder: string): Promise<string[]> {
  const names = (await readdir(folder).catch(unlessMissing)) ?? [];
  return names.filter((name) => !name.startsWith('.')).map((name) => join(folder, name));
}

/** The path of the entry that holds a session, whether or not its daemon lives. */
export async function claimOf(session: string): Promise<string | undefined> {
  return (await entriesOf(join(await sessionsFolder(), keyOf(session))))[0];
}

export async function allClaims(): Promise<string[]> {
  const sessions = (await entriesOf(await sessionsFolder())).filter((path) => KEY.test(basename(path)));
  return (await Promise.all(sessions.map(entriesOf))).flat();
}

export function pidOf(claim: string): number {
  return Number.parseInt(basename(claim), 10);
}

/** On Windows a claim is an empty file that names a pipe, to which only its creator and administrators can write. */
export function socketOf(claim: string): string {
  return IS_WINDOWS ? `\\\\.\\pipe\\vibium-${basename(claim)}` : claim;
}
