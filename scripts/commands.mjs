import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** The npm package gives the program this name on every system. */
export const BUN = join(ROOT, 'node_modules/bun/bin/bun.exe');
export const BINARY = join(ROOT, 'dist', process.platform === 'win32' ? 'clicker.exe' : 'clicker');

/**
 * Runs a program on this terminal, and gives its exit code.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {number}
 */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) console.error(`Could not run ${program}: ${error.message}`);
  return status ?? 1;
}

/**
 * Runs a step of the set-up, and stops everything if it fails. Its output goes to stderr, as stdout may be a protocol.
 * @param {string} what
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {void}
 */
export function step(what, program, args, options = {}) {
  console.error(`${what}…`);
  if (run(program, args, { stdio: ['ignore', 2, 2], ...options }) === 0) return;
  console.error(`Failed: ${[program, ...args].join(' ')}`);
  process.exit(1);
}
