import type { Failure } from '#protocol/failure.ts';
import type { Safety } from '../engine/safety/safety.ts';
import type { Session } from '../engine/session.ts';
import { errorMessage, type Incoming } from './message.ts';
import type { Outbox } from './outbox.ts';
import { vetted } from './remote-bidi.ts';

/** A client's standard BiDi, on its way to the browser and back. */
export class RawCommands {
  /** What to call when the browser answers, by id. A client may use an id more than once. */
  readonly #unanswered = new Map<number, (() => void)[]>();
  /** Checks take their time, and commands must still reach the browser in order. */
  #turn: Promise<unknown> = Promise.resolve();

  /** With `limits`, every command is held to them. */
  constructor(
    private readonly outbox: Outbox,
    private readonly limits: Safety | undefined,
  ) {}

  /** Resolves when the client has been answered. If it rejects, the answer is left to the caller. */
  async send(session: Session, command: Incoming): Promise<void> {
    const { limits } = this;
    if (!limits) return this.#forward(session, command);
    const sent = this.#turn.then(async () => {
      const allowed = await vetted(command, limits);
      if (allowed.method !== 'browser.createUserContext') return { answered: this.#forward(session, allowed) };
      await this.#createUserContext(session, allowed);
      return {};
    });
    this.#turn = sent.catch(() => {});
    await (await sent).answered;
  }

  deliver(message: object): void {
    this.outbox.send(message);
    const id: number = Reflect.get(message, 'id');
    const waiting = this.#unanswered.get(id);
    waiting?.shift()?.();
    if (waiting?.length === 0) this.#unanswered.delete(id);
  }

  failAll(reason: Failure): void {
    for (const [id, waiting] of [...this.#unanswered]) {
      for (const _ of [...waiting]) this.deliver(errorMessage(id, reason));
    }
  }

  #forward({ browser }: Session, command: Incoming): Promise<void> {
    browser.gone.throwIfAborted();
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#unanswered.getOrInsert(command.id, []).push(resolve);
    browser.raw.send(command);
    return promise;
  }

  /** A new user context would download into the home folder of the server's user, so it is set up before any use. */
  async #createUserContext({ bidi, browser, downloads }: Session, command: Incoming): Promise<void> {
    const result = await bidi.send('browser.createUserContext', command.params);
    await browser.extras.downloadInto(downloads.staging, result.userContext);
    this.outbox.send({ type: 'success', id: command.id, result, 'goog:channel': Reflect.get(command, 'goog:channel') });
  }
}
