import { formatDuration } from '#protocol/duration.ts';
import { messageOf } from '#protocol/failure.ts';
import { log } from '../log.ts';
import { Refusal } from './refusal.ts';

/** While the server drains, a session that pauses for this long is taken to have finished. */
const DRAIN_PAUSE_MS = 2000;
const STOPPING = 'The server is shutting down.';

/** One client's place on a server. It ends when the client has been quiet for too long. */
export class Slot {
  readonly #freed = Promise.withResolvers<void>();
  #running = 0;
  #timer: Timer | undefined;
  #hasEnded = false;

  constructor(
    private patience: { ms: number; reason: string },
    private readonly close: (reason: string) => Promise<void>,
    private readonly onFreed: () => void,
  ) {
    this.#wait();
  }

  /** Resolves when its browser is gone. */
  get freed(): Promise<void> {
    return this.#freed.promise;
  }

  /** Marks a command as under way. Quiet is counted from the end of the last one. */
  busy(): Disposable {
    this.#running++;
    this.#wait();
    return {
      [Symbol.dispose]: () => {
        this.#running--;
        this.#wait();
      },
    };
  }

  /** From now on, ends after so much quiet. 0 is for never. */
  endWhenQuiet(ms: number, reason: string): void {
    this.patience = { ms, reason };
    this.#wait();
  }

  end(reason: string): Promise<void> {
    if (this.#hasEnded) return this.freed;
    this.#hasEnded = true;
    clearTimeout(this.#timer);
    log.info(reason);
    void this.close(reason)
      .catch((error: unknown) => log.error(`Could not close a session: ${messageOf(error)}`))
      .then(this.onFreed)
      .then(this.#freed.resolve);
    return this.freed;
  }

  #wait(): void {
    clearTimeout(this.#timer);
    const { ms, reason } = this.patience;
    if (this.#running === 0 && ms > 0 && !this.#hasEnded) this.#timer = setTimeout(() => this.end(reason), ms);
  }
}

/** The sessions of one server, through all of its doors. */
export class Slots {
  readonly #taken = new Set<Slot>();
  #isDraining = false;

  constructor(private readonly most: number) {}

  get size(): number {
    return this.#taken.size;
  }

  get isDraining(): boolean {
    return this.#isDraining;
  }

  /** Gives a place or throws the refusal. `close` is called once, however the session ends, with the reason. */
  take(idleMs: number, close: (reason: string) => Promise<void>): Slot {
    if (this.#isDraining) throw new Refusal(503, 'session not created', STOPPING);
    if (this.size >= this.most) {
      const message = `The server is full: its --max-sessions is ${this.most}. Try again when a session has ended.`;
      throw new Refusal(503, 'session not created', message, { 'Retry-After': '1' });
    }
    const reason = `The session ended, since it was idle for ${formatDuration(idleMs)} (the server's --idle-timeout).`;
    const slot: Slot = new Slot({ ms: idleMs, reason }, close, () => this.#taken.delete(slot));
    this.#taken.add(slot);
    return slot;
  }

  /** Takes no more sessions, and resolves when those at work have finished, or have been ended at the limit. */
  async drain(limitMs: number): Promise<void> {
    this.#isDraining = true;
    log.info({ sessions: this.size }, 'Draining');
    const slots = [...this.#taken];
    for (const slot of slots) slot.endWhenQuiet(DRAIN_PAUSE_MS, STOPPING);
    const timer = limitMs > 0 ? setTimeout(() => slots.map((slot) => slot.end(STOPPING)), limitMs) : undefined;
    await Promise.all(slots.map(({ freed }) => freed));
    clearTimeout(timer);
  }
}
