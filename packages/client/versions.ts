import { execFile } from 'node:child_process';
import { version } from '../../package.json';
import { errorFrom } from './error-codes.ts';
import { binaryEnvironment } from './installed-binary.ts';

const ANSWER_LIMIT_MS = 5000;

/** Throws unless a binary has every command of this client: the same major version, and no earlier minor one. */
export function checkVersion(theirs: string, where: string, site: Error): void {
  const [major, minor = 0] = version.split('.').map(Number);
  const [theirMajor, theirMinor = 0] = theirs.split('.').map(Number);
  if (theirMajor === major && theirMinor >= minor) return;
  const message =
    `This client is version ${version}, and the clicker binary is ${theirs} (${where}). ` +
    `Use a clicker ${major}.x from ${major}.${minor} on, or the client that came with that one.`;
  throw errorFrom({ error: 'connection failed', message }, site);
}

/** What a binary says that its version is, if it says. */
export function askVersion(path: string): Promise<string | undefined> {
  const options = { env: binaryEnvironment(), timeout: ANSWER_LIMIT_MS, windowsHide: true };
  return new Promise((resolve) => {
    execFile(path, ['--version'], options, (_error, stdout) => resolve(/^Clicker v(\S+)/i.exec(stdout)?.[1]));
  });
}
