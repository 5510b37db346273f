import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Folders } from '../engine/safety/folders.ts';
import { beforeExit } from '../shutdown.ts';

/** Where a remote client's downloads and saved files go. No other client can reach it, and it ends with the session. */
export class ClientFolder {
  readonly path: string = mkdtempSync(join(tmpdir(), 'vibium-client-'));
  readonly #withdraw = beforeExit(() => this.remove());

  async remove(): Promise<void> {
    await rm(this.path, { recursive: true, force: true, maxRetries: 3 });
    this.#withdraw();
  }
}

/** The only folders that a remote client may use. */
export function remoteFolders(folders: string[]): Folders {
  return {
    readable: () => folders,
    writable: folders,
    isRemote: true,
    advice: 'Whoever runs the server can allow more with --allow-folder <folder>.',
  };
}
