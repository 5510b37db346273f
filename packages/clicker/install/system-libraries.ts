import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Failure } from '#protocol/failure.ts';
import { log } from '../log.ts';

/** What goes before `apt-get` to run it as root. It fails where `--with-deps` cannot work. */
export function aptPrefix(): string[] {
  if (!Bun.which('apt-get')) {
    throw new Failure(
      'unsupported operation',
      '--with-deps needs apt-get, as on Debian and Ubuntu. Install without it, and `clicker doctor` names the libraries to add with this system’s package manager.',
    );
  }
  if (process.getuid?.() === 0) return [];
  if (!Bun.which('sudo'))
    throw new Failure('not allowed', '--with-deps needs root, and there is no sudo. Run it as root.');
  // With no terminal, nobody could answer a question for the password.
  return ['sudo', ...(process.stdin.isTTY ? [] : ['-n']), 'DEBIAN_FRONTEND=noninteractive'];
}

async function apt(args: string[]): Promise<number> {
  const command = [...aptPrefix(), 'apt-get', '-o', 'DPkg::Lock::Timeout=300', ...args];
  log.debug({ command }, 'Running apt-get');
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  // Stdout is kept for the result.
  return Bun.spawn(command, { env, stdio: ['inherit', log.isLevelEnabled('info') ? 2 : 'ignore', 'inherit'] }).exited;
}

/** Installs the Debian packages that a browser's folder lists in its `deb.deps`. */
export async function installLibraries(folder: string): Promise<void> {
  const file = join(folder, 'deb.deps');
  const lines = (await readFile(file, 'utf8').catch(() => '')).split('\n').map((line) => line.trim());
  const needs = lines.filter((line) => /^[a-z0-9]/.test(line));
  const failure = (reason: string): Failure =>
    new Failure(
      'unknown error',
      `The browser is installed, but not its system libraries: ${reason}. \`clicker doctor\` names those that are missing.`,
    );
  if (needs.length === 0) throw failure(`${file} does not list them`);
  // One broken source makes this fail, although the others may have all that is needed.
  if ((await apt(['update'])) !== 0) log.warn('apt-get update failed, so the package lists may be out of date.');
  // Unlike `install`, `satisfy` understands versions and alternatives, and finds packages that were renamed.
  const code = await apt(['satisfy', '-y', '--no-install-recommends', '--no-remove', needs.join(', ')]);
  if (code !== 0) throw failure(`apt-get exited with code ${code}`);
}
