import type { EventName, Events } from '#protocol/events.ts';
import type { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import type { Input } from '../browser/input.ts';
import type { Call } from './call.ts';
import { Dialogs } from './dialogs.ts';
import { Frame } from './frame.ts';
import { Loading } from './navigation/loading.ts';
import { Popups } from './popups.ts';
import { OpenRequests } from './requests.ts';
import { safetyOf } from './safety/safety.ts';
import type { Session } from './session.ts';

export type TabEvent = { [Name in EventName]: { name: Name; params: Events[Name] } }[EventName];

const PARSING_MS = 2000;
/** A navigation that the page takes back after asking for it has no event. */
const BEGINNING_MS = 1000;

function scrubbedEvent<Event extends TabEvent>(session: Session, event: Event): Event {
  return { ...event, params: safetyOf(session)?.scrubber.value(event.params) ?? event.params };
}

/** A tab or a window, and what is known of its state. */
export class Tab {
  readonly top: Frame;
  readonly input: Input;
  readonly dialogs: Dialogs = new Dialogs(this);
  readonly popups: Popups = new Popups(this);
  readonly requests = new OpenRequests();
  /** The navigations of the page, and of each frame by its context. */
  readonly loading: Loading;
  readonly frames = new Map<string, Loading>();
  /** The events that the client has asked for. */
  subscribed: ReadonlySet<EventName> = new Set();
  /** The file chooser that opened last and has no answer yet. */
  chooser: { context: string; sharedId: string } | undefined;
  /** The latest URL of another program that it went to. The browser's prompt for that may be open. */
  appLink: string | undefined;
  /** The page that opened it. */
  opener: Tab | undefined;
  /** Each new document of the page comes with our code. */
  isPreloaded = false;
  #lost: Failure | undefined;
  #inputQueue: Promise<unknown> = Promise.resolve();
  #inputOwner: Call | undefined;
  readonly #waiters = new Set<() => void>();
  readonly #listeners = new Set<(event: TabEvent) => void>();

  constructor(
    readonly session: Session,
    readonly context: string,
    readonly userContext: string,
    url: string,
  ) {
    this.top = new Frame(this, context);
    this.input = session.browser.input(context);
    this.loading = new Loading(url);
    this.frames.set(context, this.loading);
  }

  /** Why it can no longer be used. */
  get lost(): Failure | undefined {
    const { gone } = this.session.browser;
    return gone.aborted ? gone.reason : this.#lost;
  }

  lose(reason: Failure): void {
    this.#lost = reason;
    // Answers that came together with this news are still being handed over, and may tell that an action was delivered.
    setImmediate(() => {
      for (const call of this.session.calls) if (call.isOn(this)) call.abort(reason);
    });
  }

  /** What keeps the page from answering at all, if anything does. */
  obstacle(): string | undefined {
    const { open } = this.dialogs;
    if (open) return `the page’s ${open.type} dialog ${quote(open.message)} is still open.`;
    const { pending } = this.loading;
    return pending && `the page is still waiting for ${pending.url} to answer.`;
  }

  emit(event: TabEvent): void {
    const { session } = this;
    if (this.subscribed.has(event.name)) session.options.onEvent?.(scrubbedEvent(session, event));
    for (const listener of [...this.#listeners]) listener(event);
    this.notify();
  }

  listen(listener: (event: TabEvent) => void): Disposable {
    this.#listeners.add(listener);
    return { [Symbol.dispose]: () => this.#listeners.delete(listener) };
  }

  /** Wakes all that wait for this tab's state to change. */
  notify(): void {
    for (const wake of [...this.#waiters]) wake();
  }

  /** Resolves with true once the condition holds, or with false after the limit. */
  async until(call: Call, condition: () => boolean, limitMs = Number.POSITIVE_INFINITY): Promise<boolean> {
    if (condition()) return true;
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const wake = (): void => void (condition() && resolve(true));
    const timer = Number.isFinite(limitMs) ? setTimeout(resolve, Math.max(limitMs, 0), false) : undefined;
    this.#waiters.add(wake);
    try {
      return await call.wait(promise);
    } finally {
      clearTimeout(timer);
      this.#waiters.delete(wake);
    }
  }

  /** Waits for the browser to begin a navigation that a document has asked for. Until then that document still answers. */
  async whenBegun(call: Call, loading: Loading | undefined): Promise<void> {
    if (loading?.askedAt === undefined || call.signal.aborted) return;
    const left = Math.min(call.timeout / 3 || BEGINNING_MS, loading.askedAt + BEGINNING_MS - performance.now());
    if (left > 0) await this.until(call, () => loading.askedAt === undefined, left);
  }

  /** Gives a document that is on its way a moment to arrive and be parsed. One that hangs is waited for only once. */
  async whenParsed(call: Call, loading: Loading): Promise<void> {
    const left = (since: number): number =>
      Math.min(call.timeout / 3 || PARSING_MS, since + PARSING_MS - performance.now());
    if (call.signal.aborted) return;
    await this.whenBegun(call, loading);
    // A popup has no earlier document that would be worth reading instead.
    const arrival =
      this.opener && this.loading.commits === 0 ? call.timeout / 3 || PARSING_MS : left(loading.startedAt);
    if (arrival > 0) await this.until(call, () => !loading.pending, arrival);
    if (left(loading.committedAt) > 0)
      await this.until(call, () => loading.stage !== 'commit', left(loading.committedAt));
  }

  async nextEvent(call: Call, limitMs: number): Promise<void> {
    let looks = 0;
    await this.until(call, () => looks++ > 0, limitMs);
  }

  /** Runs a step that must be done before any later input, such as a setting. */
  beforeInput(step: () => Promise<void>): Promise<void> {
    const done = this.#inputQueue.then(step);
    this.#inputQueue = done.catch(() => {});
    return done;
  }

  /** A page has one mouse and one focus, so concurrent actions take turns with them. */
  async withInput<T>(call: Call, work: () => Promise<T>): Promise<T> {
    if (this.#inputOwner === call) return work();
    const earlier = this.#inputQueue;
    const turn = Promise.withResolvers<void>();
    this.#inputQueue = earlier.then(() => turn.promise);
    try {
      await call.finish(earlier);
      this.#inputOwner = call;
      const focusing = this.session.browser.extras.focusTab?.(this.context);
      if (focusing) await call.finish(focusing);
      return await work();
    } finally {
      if (this.#inputOwner === call) this.#inputOwner = undefined;
      turn.resolve();
    }
  }
}
