import type { ErrorCode } from '#protocol/errors.ts';
import { type CommandName, isCommandName } from '#protocol/table.ts';

export const BASE = '/v1';
export const SESSION_HEADER = 'Vibium-Session';

/** The status for a command that failed. Most failures are the page's doing, and no reason for a proxy to retry. */
export function statusOf(code: ErrorCode): number {
  const statuses: Partial<Record<ErrorCode, number>> = {
    'invalid argument': 400,
    'invalid selector': 400,
    'not allowed': 403,
    'unknown command': 404,
    'unsupported operation': 501,
    'browser crashed': 500,
    'session not created': 500,
    'unknown error': 500,
  };
  return statuses[code] ?? 422;
}

/** A subscription's events would have no way to the client, and its dialogs would stay open unseen. */
export function isOffered(name: string): name is CommandName {
  return isCommandName(name) && name !== 'subscribe';
}
