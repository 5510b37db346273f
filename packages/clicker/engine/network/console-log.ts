import type { Protocol } from 'chromium-bidi';
import type { LogEntry } from '#protocol/traffic.ts';
import type { Session } from '../session.ts';
import { cut, Ring } from './ring.ts';

const MOST_ENTRIES = 1000;
const MOST_CHARACTERS = 2_000_000;
const LONGEST_TEXT = 20_000;
const STACK_LINES = 20;

export interface ConsoleEntry extends LogEntry {
  /** The context of its page. */
  page: string | undefined;
  /** Its place among all entries. */
  order: number;
  /** Whether `logs` has given it. */
  isSeen: boolean;
}

function entryOf(entry: Protocol.Log.Entry): LogEntry {
  const frames = entry.stackTrace?.callFrames.slice(0, STACK_LINES) ?? [];
  const [top] = frames;
  const whole = cut(entry.text ?? '', LONGEST_TEXT);
  const method = 'method' in entry ? entry.method : 'log';
  const isException = entry.type === 'javascript';
  // An error's own stack tells where it was made, which for a rejection is all there is to know.
  const ownStack = isException ? whole.search(/\n {4}at /) : -1;
  const trace = frames.map(({ functionName, url, lineNumber, columnNumber }) => {
    const place = `${cut(url, 500) || '<anonymous>'}:${lineNumber + 1}:${columnNumber + 1}`;
    return `    at ${functionName ? `${cut(functionName, 200)} (${place})` : place}`;
  });
  const stack = ownStack < 0 ? trace.join('\n') : whole.slice(ownStack + 1);
  return {
    time: entry.timestamp,
    level: entry.level === 'warn' ? 'warning' : entry.level,
    type: isException ? 'exception' : method === 'warn' ? 'warning' : method,
    text: ownStack < 0 ? whole : whole.slice(0, ownStack),
    count: 1,
    location: top && { url: cut(top.url, 500), lineNumber: top.lineNumber, columnNumber: top.columnNumber },
    stack: stack && (isException || method === 'trace') ? stack : undefined,
  };
}

/** What is the same in the repeats of a message. */
export function likeness({ type, text, stack, location }: LogEntry): string {
  return [type, location?.url, location?.lineNumber, stack, text].join('\n');
}

/** The latest console messages and uncaught errors of a session. */
export class ConsoleLog {
  /** How many messages are no longer kept. */
  dropped = 0;
  /** Errors have room of their own, so that chatter cannot push them out. */
  readonly #errors = this.#newRing();
  readonly #others = this.#newRing();
  #last: ConsoleEntry | undefined;
  #started: Promise<void> | undefined;

  constructor(private readonly session: Session) {}

  get isOn(): boolean {
    return this.#started !== undefined;
  }

  start(): Promise<void> {
    this.#started ??= this.#listen();
    return this.#started;
  }

  /** Oldest first. */
  entries(): ConsoleEntry[] {
    return [...this.#errors.items(), ...this.#others.items()].sort((a, b) => a.order - b.order);
  }

  add(entry: LogEntry, page: string | undefined): void {
    const last = this.#last;
    if (last && !last.isSeen && last.page === page && last.text === entry.text && likeness(last) === likeness(entry)) {
      last.count++;
      return;
    }
    this.#last = { ...entry, page, order: (last?.order ?? 0) + 1, isSeen: false };
    const ring = entry.level === 'error' ? this.#errors : this.#others;
    ring.add(this.#last, entry.text.length + (entry.stack?.length ?? 0));
  }

  #newRing(): Ring<ConsoleEntry> {
    return new Ring(MOST_ENTRIES, MOST_CHARACTERS, ({ count }) => {
      this.dropped += count;
    });
  }

  async #listen(): Promise<void> {
    const { session } = this;
    // Before it answers, the browser repeats the latest messages, which are history and no news to a listener.
    let isLive = false;
    session.bidi.on('log.entryAdded', (params) => {
      const tab = session.tabHolding(params.source.context ?? null);
      const entry = entryOf(params);
      this.add(entry, tab?.context ?? params.source.context);
      const name = entry.type === 'exception' ? 'pageerror' : 'console';
      if (isLive) tab?.emit({ name, params: { context: tab.context, ...entry } });
    });
    await session.bidi.send('session.subscribe', { events: ['log.entryAdded'] });
    isLive = true;
  }
}
