import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export function cacheFolder(): string {
  const { VIBIUM_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (VIBIUM_CACHE_DIR) return resolve(VIBIUM_CACHE_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'vibium');
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'vibium');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'vibium');
}
