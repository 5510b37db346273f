import type { ErrorCode, ErrorData } from './errors.ts';

/** An error with a known cause. Each door turns it into its own form. */
export class Failure extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly data: ErrorData = {},
  ) {
    super(message);
  }

  static from(error: unknown): Failure {
    return error instanceof Failure ? error : new Failure('unknown error', messageOf(error));
  }
}

export function messageOf(error: unknown): string {
  // CDP rejects with plain objects that have a message.
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is Failure {
  return error instanceof Failure && codes.includes(error.code);
}
