/** Every cause of failure, with its meaning. Where WebDriver BiDi has a word for a cause, the code is that word. */
export const errorCodes = {
  'invalid argument': 'A parameter is missing, unknown or of the wrong form.',
  'invalid selector': 'The selector cannot be parsed.',
  'ambiguous selector': 'Over MCP and in the CLI, the selector of an action fits several visible elements.',
  'no such element': 'The time ran out and the selector had never matched.',
  'stale element reference': 'The node of a ref is gone, and nothing plainly took its place.',
  timeout: 'The time ran out.',
  'action failed': 'The page or the browser refused the action, or it had another effect than the one asked for.',
  'navigation failed': 'The page could not be loaded.',
  'javascript error': 'The script threw.',
  'unexpected alert open': 'A dialog must be answered first.',
  'no such frame': 'The page is closed.',
  'page crashed': 'The page’s process died.',
  'session not created': 'The browser could not be started.',
  'browser crashed': 'The browser exited.',
  'connection failed': 'The client cannot reach the binary.',
  'not allowed': 'A safety setting forbids it.',
  'unsupported operation': 'This browser cannot do it.',
  'unknown command': 'There is no such command.',
  'unknown error': 'Anything else.',
} as const;

export type ErrorCode = keyof typeof errorCodes;

/** What a failure was about. */
export interface ErrorData {
  selector?: string;
  url?: string;
}

export function isErrorCode(code: string): code is ErrorCode {
  return Object.hasOwn(errorCodes, code);
}

/** The WebSocket close code with which the server says that the connection's browser died. */
export const BROWSER_CRASHED_CLOSE_CODE = 4000;
