import { writeFile } from 'node:fs/promises';
import { messageOf } from '#protocol/failure.ts';
import type { Call } from '../call.ts';

/** Writes to a path that `pathToWrite` has given. */
export async function save(call: Call, path: string, contents: string | Uint8Array): Promise<void> {
  await writeFile(path, contents).catch((error: unknown) => {
    throw call.fail('invalid argument', `${messageOf(error)}.`);
  });
}
