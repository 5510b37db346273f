import { execFileSync, spawnSync } from 'node:child_process';
import { linkSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CLIENT_FILE } from '../../packages/client/home.ts';
import { binaryEnvironment, installedBinary } from '../../packages/client/installed-binary.ts';

/** npm and Bun link to a bin. Other package managers, and all on Windows, write a script that hands it to Node. */
function binsAreLinks(): boolean {
  return process.platform !== 'win32' && /^(npm|bun)\//.test(process.env.npm_config_user_agent ?? '');
}

/** Puts the binary in the place of the `clicker` bin, which spares every command the start of Node. */
function replaceLauncher(binary: string): void {
  const bin = join(dirname(CLIENT_FILE), 'clicker');
  const fresh = `${bin}.${process.pid}`;
  try {
    execFileSync(binary, ['--version'], { stdio: 'ignore', env: binaryEnvironment() });
    // The launcher may be a hard link into the package manager's store, so it is replaced and never written to.
    linkSync(binary, fresh);
    renameSync(fresh, bin);
  } catch {
    // The launcher stays, and does the same more slowly.
  } finally {
    rmSync(fresh, { force: true });
  }
}

try {
  const binary = installedBinary();
  if (binsAreLinks()) replaceLauncher(binary);
  // Under npx, stdin and stdout already belong to the MCP host.
  const { status } = spawnSync(binary, ['install'], { stdio: ['ignore', 2, 2], env: binaryEnvironment() });
  if (status !== 0) console.error('No browser was installed. The first launch will find or download one.');
} catch (error) {
  console.error(Object(error).message);
}
