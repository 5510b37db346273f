import { spawn } from 'node:child_process';

const SCRIPT = 'read -r _ || { kill -s KILL -- "-$1"; sleep 1; rm -rf -- "$2"; }';

/**
 * Ends a process group and removes its profile if we die, and returns the way to call that off. Firefox has no pipe
 * whose end would tell it, so a shell holds one. Windows ends a program's children by itself.
 */
export function watchOver(group: number, profile: string): () => void {
  if (process.platform === 'win32' || group <= 1) return () => {};
  const shell = spawn('/bin/sh', ['-c', SCRIPT, 'vibium-watchdog', String(group), profile], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  shell.on('error', () => {}).stdin.on('error', () => {});
  return () => void shell.stdin.end('\n');
}
