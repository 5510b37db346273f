import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { errorFrom } from './error-codes.ts';
import { CLIENT_FILE } from './home.ts';

/** The path of `clicker`: the one that the user names, the one built beside this client, or the platform package's. */
export function findBinary(): string {
  if (process.env.CLICKER_PATH) return process.env.CLICKER_PATH;
  const file = process.platform === 'win32' ? 'clicker.exe' : 'clicker';
  const built = join(dirname(CLIENT_FILE), '..', file);
  if (existsSync(built)) return built;
  const platformPackage = `@vibium/${process.platform}-${process.arch}`;
  try {
    return createRequire(CLIENT_FILE).resolve(`${platformPackage}/bin/${file}`);
  } catch {
    const message = `The clicker binary was not found: ${platformPackage} is not installed. Install it, or set CLICKER_PATH.`;
    throw errorFrom({ error: 'connection failed', message });
  }
}
