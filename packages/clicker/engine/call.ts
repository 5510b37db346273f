import { formatDuration } from '#protocol/duration.ts';
import type { ErrorCode, ErrorData } from '#protocol/errors.ts';
import { Failure } from '#protocol/failure.ts';
import type { Session } from './session.ts';
import type { Tab } from './tab.ts';

export const DEFAULT_TIMEOUT_MS = 30_000;
/** How long past the deadline a step that is under way may take to finish. */
const GRACE_MS = 1000;
/** A timeout below this was probably meant as seconds. */
const LIKELY_SECONDS = 50;

/** What a door knows about a call, beside its parameters. */
export interface CallOptions {
  signal?: AbortSignal;
  /** Used when the parameters give no timeout. */
  defaultTimeout?: number;
  /** Against this, relative paths are resolved. */
  cwd?: string;
  /** Gets the remarks that were made on the way. */
  onNotes?(notes: string[]): void;
}

function race<T>(promise: Promise<T>, signal: AbortSignal, reason = (): unknown => signal.reason): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(reason());
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/**
 * One command on its way: its deadline, and the story that its failure will tell.
 *
 * At the deadline every wait ends. A step that is under way gets a moment more, so that a very short timeout still
 * has its one look, and input that was sent is not reported as a failure.
 */
export class Call implements Disposable {
  /** What was awaited and seen, oldest first. */
  readonly log: string[] = [];
  /** How many entries have been noted, repeats included. */
  noted = 0;
  /** Input or a change has gone to the page, so the action must not be made again. */
  sent = false;
  /** Remarks for an agent, beside the result. */
  readonly notes: string[] = [];
  readonly cwd: string;
  readonly #waits = new AbortController();
  readonly #steps = new AbortController();
  readonly #cancel = (): void => this.abort(this.fail('unknown error', 'the call was cancelled.'));
  readonly #signal: AbortSignal | undefined;
  #timer: Timer | undefined;
  #atDeadline: Failure | undefined;

  constructor(
    readonly session: Session,
    private readonly page: Tab | undefined,
    /** Completes "Could not …". */
    public goal: string,
    readonly data: ErrorData,
    readonly timeout: number,
    { signal, cwd = process.cwd() }: CallOptions,
  ) {
    this.cwd = cwd;
    this.#signal = signal;
    session.calls.add(this);
    if (signal?.aborted) this.#cancel();
    signal?.addEventListener('abort', this.#cancel);
    if (timeout === 0) return;
    this.#timer = setTimeout(() => {
      this.#atDeadline = this.timedOut();
      this.#waits.abort(this.#atDeadline);
      this.#timer = setTimeout(() => this.#steps.abort(this.timedOut()), GRACE_MS);
    }, timeout);
  }

  get tab(): Tab {
    return this.page ?? this.session.tab(undefined);
  }

  isOn(tab: Tab): boolean {
    return this.page === tab;
  }

  /** Aborts at the deadline, and when the call is cancelled or its page is lost. */
  get signal(): AbortSignal {
    return this.#waits.signal;
  }

  /** Waits for something that may never happen. */
  wait<T>(promise: Promise<T>): Promise<T> {
    const { signal } = this.#waits;
    // A look that ended after the deadline may have seen what is in the way.
    return race(promise, signal, () => (signal.reason === this.#atDeadline ? this.timedOut() : signal.reason));
  }

  /** Waits for a step that the browser is already taking. */
  finish<T>(promise: Promise<T>): Promise<T> {
    return race(promise, this.#steps.signal);
  }

  note(entry: string): void {
    this.noted++;
    if (this.log.at(-1) !== entry && this.log.push(entry) > 50) this.log.shift();
  }

  abort(reason: Failure): void {
    this.#steps.abort(reason);
    this.#waits.abort(reason);
  }

  fail(code: ErrorCode, reason: string): Failure {
    return new Failure(code, `Could not ${this.goal}: ${reason}`, this.data);
  }

  timedOut(code: ErrorCode = 'timeout', reason = this.page?.obstacle() ?? this.log.at(-1)): Failure {
    const silence =
      this.timeout < LIKELY_SECONDS
        ? 'that is too short for the page to answer. A timeout is in milliseconds.'
        : 'the page does not answer. A script may be keeping it busy.';
    const why = reason ?? silence;
    return new Failure(code, `Could not ${this.goal} within ${formatDuration(this.timeout)}: ${why}`, this.data);
  }

  [Symbol.dispose](): void {
    clearTimeout(this.#timer);
    this.#signal?.removeEventListener('abort', this.#cancel);
    this.session.calls.delete(this);
    // Whatever lost a race within the call stops waiting too.
    this.#waits.abort(ENDED);
  }
}

const ENDED = new Failure('unknown error', 'The call has ended.');
