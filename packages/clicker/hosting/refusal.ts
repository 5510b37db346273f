import type { ErrorCode } from '#protocol/errors.ts';
import { Failure } from '#protocol/failure.ts';

/** A request that is turned away before it reaches a browser. Each door gives it a body in its own form. */
export class Refusal extends Failure {
  constructor(
    readonly status: number,
    code: ErrorCode,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(code, message);
  }
}
