import type { CommandName } from '#protocol/table.ts';
import type { Call } from '../call.ts';

/** Runs a command, and adds it to the session's trace if one is being made. */
export function observed<Result>(
  _call: Call,
  _name: CommandName,
  _params: object,
  run: () => Promise<Result>,
): Promise<Result> {
  return run();
}
