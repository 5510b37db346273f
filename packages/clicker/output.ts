import { Failure } from '#protocol/failure.ts';

/** The command line is wrong, as opposed to the page or the machine. */
export class UsageError extends Failure {
  constructor(message: string) {
    super('invalid argument', message);
  }
}

let isJson = false;

export function useJson(wanted: boolean): void {
  isJson = wanted;
}

export function wantsJson(): boolean {
  return isJson;
}

/** Prints a command's one result: as a value with `--json`, and otherwise as text. */
export function printResult(value: unknown, text: string): void {
  process.stdout.write(`${isJson ? JSON.stringify(value) : text}\n`);
}

/** Prints a failure, and gives the exit code for it. */
export function printFailure(error: unknown): number {
  const { code, message, data } = Failure.from(error);
  if (isJson) process.stdout.write(`${JSON.stringify({ error: { code, message, ...data } })}\n`);
  else process.stderr.write(`Error: ${message}\n`);
  return error instanceof UsageError ? 2 : 1;
}
