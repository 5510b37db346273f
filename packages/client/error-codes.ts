import { type ErrorCode, type ErrorData, isErrorCode } from '../protocol/errors.ts';
import * as errors from './errors.ts';
import { CLIENT_FILE } from './home.ts';

const CLASSES: Record<ErrorCode, typeof errors.VibiumError> = {
  'invalid argument': errors.InvalidArgumentError,
  'invalid selector': errors.InvalidSelectorError,
  'ambiguous selector': errors.InvalidSelectorError,
  'no such element': errors.ElementNotFoundError,
  'stale element reference': errors.StaleRefError,
  timeout: errors.TimeoutError,
  'action failed': errors.ActionError,
  'navigation failed': errors.NavigationError,
  'javascript error': errors.EvaluationError,
  'unexpected alert open': errors.DialogOpenError,
  'no such frame': errors.PageClosedError,
  'page crashed': errors.PageCrashedError,
  'session not created': errors.LaunchError,
  'browser crashed': errors.BrowserCrashedError,
  'connection failed': errors.ConnectionError,
  'not allowed': errors.NotAllowedError,
  'unsupported operation': errors.UnsupportedError,
  'unknown command': errors.VibiumError,
  'unknown error': errors.VibiumError,
};

export interface ErrorReport {
  error: string;
  message: string;
  data?: ErrorData;
}

/** Notes where the user's code is now, for an error that comes after it has moved on. */
export function callSite(): Error {
  const limit = Error.stackTraceLimit;
  // Our own frames are cut off later, and must not use up the user's.
  Error.stackTraceLimit = limit + 8;
  const site = new Error('call');
  Error.stackTraceLimit = limit;
  return site;
}

/** Whether a line of a stack is neither ours nor the runtime's. */
function isUsers(frame: string): boolean {
  return /:\d+(:\d+)?\)?$/.test(frame) && !/[( ](node|native|unknown):/.test(frame) && !frame.includes(CLIENT_FILE);
}

/** The error of the right class, with a stack that begins at the user's line. */
export function errorFrom({ error: code, message, data }: ErrorReport, site: Error = callSite()): errors.VibiumError {
  const error = new (isErrorCode(code) ? CLASSES[code] : errors.VibiumError)(message, code, data);
  const frames = (site.stack ?? '').split('\n').slice(1);
  error.stack = [`${error.name}: ${message}`, ...frames.slice(Math.max(frames.findIndex(isUsers), 0))].join('\n');
  return error;
}

export function reportOf(error: unknown): ErrorReport {
  if (!(error instanceof errors.VibiumError)) {
    return { error: 'unknown error', message: error instanceof Error ? error.message : String(error) };
  }
  return { error: error.code, message: error.message, data: { selector: error.selector, url: error.url } };
}
