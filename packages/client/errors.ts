import type { ErrorData } from '../protocol/errors.ts';

/** The base of every error that Vibium throws. */
export class VibiumError extends Error {
  /** The cause, as the protocol names it, such as `timeout` or `no such element`. */
  readonly code: string;
  /** The selector that the call was about. */
  readonly selector?: string;
  /** The URL that the call was about. */
  readonly url?: string;

  constructor(message: string, code = 'unknown error', data: ErrorData = {}) {
    super(message);
    Object.defineProperty(this, 'name', { value: new.target.name, configurable: true, writable: true });
    this.code = code;
    this.selector = data.selector;
    this.url = data.url;
  }
}

/** The binary cannot be found, started or reached, or the browser has been quit. */
export class ConnectionError extends VibiumError {}
/** The browser could not be started. */
export class LaunchError extends VibiumError {}
/** The browser exited while it was in use. */
export class BrowserCrashedError extends VibiumError {}
/** The time ran out. The message says what was awaited, and what was in the way. */
export class TimeoutError extends VibiumError {}
/** The time ran out, and the selector had never matched. */
export class ElementNotFoundError extends TimeoutError {}
/** An argument is missing, unknown or of the wrong form. */
export class InvalidArgumentError extends VibiumError {}
/** The selector cannot be parsed. */
export class InvalidSelectorError extends InvalidArgumentError {}
/** The node of a ref is gone, and nothing plainly took its place. */
export class StaleRefError extends VibiumError {}
/** The page or the browser refused an action, or it had another effect than the one asked for. */
export class ActionError extends VibiumError {}
/** A page could not be loaded. */
export class NavigationError extends VibiumError {}
/** A script threw in the page. */
export class EvaluationError extends VibiumError {}
/** A dialog must be answered first. */
export class DialogOpenError extends VibiumError {}
/** The page is closed. */
export class PageClosedError extends VibiumError {}
/** The page's process died. */
export class PageCrashedError extends VibiumError {}
/** A safety setting forbids it. */
export class NotAllowedError extends VibiumError {}
/** This browser cannot do it. */
export class UnsupportedError extends VibiumError {}
