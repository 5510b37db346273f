import { writeSync } from 'node:fs';
import { Failure, messageOf } from '#protocol/failure.ts';

/** The command line is wrong, as opposed to the page or the machine. */
export class UsageError extends Failure {
  constructor(message: string) {
    super('invalid argument', message);
  }
}

/** How a command ends. */
export interface Output {
  stream: 'stdout' | 'stderr';
  text: string;
  code: number;
}

let isJson = false;

export function useJson(wanted: boolean): void {
  isJson = wanted;
}

export function wantsJson(): boolean {
  return isJson;
}

export function resultOutput(value: unknown, text: string): Output {
  return { stream: 'stdout', text: `${isJson ? JSON.stringify(value) : text}\n`, code: 0 };
}

/** With `--json`, the fields of `beside` stand next to the error. */
export function failureOutput(error: unknown, beside: object = {}): Output {
  const { code, message, data } = Failure.from(error);
  const text = isJson ? JSON.stringify({ error: { code, message, ...data }, ...beside }) : `Error: ${message}`;
  return { stream: isJson ? 'stdout' : 'stderr', text: `${text}\n`, code: error instanceof UsageError ? 2 : 1 };
}

let hasLostOutput = false;
const unwritten = new Set<Promise<unknown>>();

/** Writes without blocking. Bun tells that text has left only through the callback of that very write. */
export function write(stream: Output['stream'], text: string): void {
  const written = new Promise((resolve) => process[stream].write(text, resolve));
  unwritten.add(written);
  void written.then((error) => {
    unwritten.delete(written);
    hasLostOutput ||= stream === 'stdout' && Boolean(error) && systemCodeOf(error) !== 'EPIPE';
  });
}

/** Resolves when all that was written has left, with false if some of the result could not be written. */
export async function allWritten(): Promise<boolean> {
  await Promise.all(unwritten);
  return !hasLostOutput;
}

function print({ stream, text, code }: Output): number {
  write(stream, text);
  return code;
}

/** Prints a command's one result: as a value with `--json`, and otherwise as text. */
export function printResult(value: unknown, text: string): void {
  print(resultOutput(value, text));
}

/** Prints a failure, and gives the exit code for it. */
export function printFailure(error: unknown, beside?: object): number {
  return print(failureOutput(error, beside));
}

export function systemCodeOf(error: unknown): unknown {
  return Reflect.get(Object(error), 'code');
}

/** Writes without `process.stdout` and `process.stderr`, whose streams take longer to load than a warm command runs. */
export function writeNow(stream: Output['stream'], text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(stream === 'stdout' ? 1 : 2, bytes, done);
    } catch (error) {
      // A reader that went away, such as `head`, is no fault of ours.
      if (stream === 'stderr' || systemCodeOf(error) === 'EPIPE') return;
      if (systemCodeOf(error) !== 'EAGAIN') throw error;
      Bun.sleepSync(1);
    }
  }
}

/** Ends a process that has started nothing and printed nothing yet. */
export function exitWith({ stream, text, code }: Output): never {
  try {
    writeNow(stream, text);
  } catch (error) {
    writeNow('stderr', `Error: Could not write the result: ${messageOf(error)}\n`);
    process.exit(1);
  }
  process.reallyExit(code);
}
