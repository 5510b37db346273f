import type { Check } from '../types.ts';

/** How the input that was sent turned out. Only after `retry` is it safe to send it again. */
export type Verdict = { isUnheard?: boolean } & (
  | { type: 'delivered'; value?: string }
  | { type: 'retry'; reason: string; check?: Check }
  | { type: 'failed'; reason: string }
);

/** Watches real input events as they are dispatched, and keeps those that go astray from the page. */
export abstract class Guard {
  /** The latest one, which keeps its verdict after it is disarmed. */
  static current: Guard | undefined;

  /** No event has reached it. */
  isUnheard = true;
  readonly #listening = new AbortController();
  readonly #early = Promise.withResolvers<Verdict | null>();

  constructor(types: string[]) {
    Guard.current?.disarm();
    Guard.current = this;
    const listener = (event: Event): void => {
      // Where the browser cannot insert text, the engine offers it by an event with a mark that no page can see or set.
      const isReal = event.isTrusted || Symbol.for('vibium') in event;
      if (isReal) this.isUnheard = false;
      if (isReal && !this.admits(event)) {
        event.preventDefault();
        event.stopImmediatePropagation();
      }
    };
    const options = { capture: true, passive: false, signal: this.#listening.signal };
    for (const type of types) addEventListener(type, listener, options);
  }

  /** Resolves as the deciding event arrives, before the page's handler can navigate away or open a dialog. */
  early(): Promise<Verdict | null> {
    return this.#early.promise;
  }

  disarm(): void {
    this.#listening.abort();
    this.#early.resolve(null);
  }

  /** Judges after all the input has been handled. */
  abstract judge(): Verdict | Promise<Verdict>;

  protected abstract admits(event: Event): boolean;

  protected announce(value?: string): void {
    this.#early.resolve({ type: 'delivered', value });
  }
}

export function targetOf(event: Event): Element | null {
  return event.composedPath().find((node) => node instanceof Element) ?? null;
}
