// A session is a folder that holds one entry, its daemon's socket, under a name that is never used again. A daemon
// claims the session by renaming a prepared folder into place, which fails while another's entry is there. A dead
// daemon's entry is removed by its own name. So neither two starts nor two clean-ups can displace a living daemon.
import { lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { VERSION } from '#protocol/version.ts';
import { cacheFolder } from '../browser/installed/cache.ts';
import { systemCodeOf, UsageError } from '../output.ts';

export const DEFAULT_SESSION = 'default';
export const IS_WINDOWS = process.platform === 'win32';
/** A socket's path has room for 103 bytes on macOS, of which a claim takes up to 38. */
const LONGEST_FOLDER = 65;
const KEY = /^[\da-f]{16}$/;

function keyOf(text: string): string {
  return new Bun.CryptoHasher('sha256').update(text).digest('hex').slice(0, 16);
}

export function sessionName(flag: string | undefined): string {
  const name = flag ?? (process.env.VIBIUM_SESSION || DEFAULT_SESSION);
  // The second pattern takes a millisecond to compile.
  if (/^\w{1,64}$/.test(name) || /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,63}$/u.test(name)) return name;
  const source = flag === undefined ? 'VIBIUM_SESSION' : '--session';
  throw new UsageError(`${source} is ${quote(name)}. A name has up to 64 letters and digits, with _ . or - between.`);
}

/** Tells this binary from any other, also of the same version. */
export function buildId(): string {
  const { size, mtimeMs } = statSync(process.execPath);
  return `${VERSION} ${size} ${mtimeMs}`;
}

/** Downloads are kept here, since a browser's own folder goes with it. */
export function downloadFolder(): string {
  return join(cacheFolder(), 'output');
}

/** The folder of all sessions. Whoever could write there could pose as a daemon, so it must be ours alone. */
function sessionsFolder(): string {
  const usual = join(cacheFolder(), 'sessions');
  if (IS_WINDOWS) return usual;
  const uid = process.getuid?.();
  const folder = Buffer.byteLength(usual) <= LONGEST_FOLDER ? usual : `/tmp/vibium-${uid}-${keyOf(usual)}`;
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  if (!stats || (stats.isDirectory() && stats.uid === uid && (stats.mode & 0o077) === 0)) return folder;
  throw new Failure(
    'not allowed',
    `${folder} must be a folder that only you can open. Run chmod 700 on it, remove it, or set VIBIUM_CACHE_DIR.`,
  );
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith('.'));
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

function claimsIn(folder: string): string[] {
  return entriesOf(folder).map((entry) => join(folder, entry));
}

/** The path of the entry that holds a session, whether or not its daemon lives. */
export function claimOf(session: string): string | undefined {
  return claimsIn(join(sessionsFolder(), keyOf(session)))[0];
}

export function allClaims(): string[] {
  const folder = sessionsFolder();
  return entriesOf(folder).flatMap((key) => (KEY.test(key) ? claimsIn(join(folder, key)) : []));
}

export function pidOf(claim: string): number {
  return Number.parseInt(basename(claim), 10);
}

/** On Windows a claim is an empty file that names a pipe, to which only its creator and administrators can write. */
export function socketOf(claim: string): string {
  return IS_WINDOWS ? `\\\\.\\pipe\\vibium-${basename(claim)}` : claim;
}

/** The path for a new claim, in a folder that nobody looks into yet. */
export function draftClaim(): string {
  const random = keyOf(crypto.randomUUID()).slice(0, 8);
  mkdirSync(dirname(sessionsFolder()), { recursive: true });
  mkdirSync(sessionsFolder(), { recursive: true, mode: 0o700 });
  const folder = join(sessionsFolder(), `new-${random}`);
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
  const folder = join(sessionsFolder(), keyOf(session));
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
