import { writeSync } from 'node:fs';

export const isDebugging: boolean = ['1', 'true'].includes(process.env.VIBIUM_DEBUG ?? '');

/** Writes straight to stderr: a worker's `process.stderr` goes through the main thread, which a sync call blocks. */
export function writeStderr(line: string): void {
  try {
    writeSync(2, `${line}\n`);
  } catch {
    // A full or closed stderr is no reason to fail a call.
  }
}

export function debug(message: string, fields: object): void {
  if (isDebugging) writeStderr(JSON.stringify({ level: 'debug', time: new Date(), msg: message, ...fields }));
}
