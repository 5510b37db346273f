import type { Step } from '#injected/trace/record.ts';
import type { CommandName } from '#protocol/table.ts';
import type { Session } from '../session.ts';
import type { Tab } from '../tab.ts';
import { TraceSecrets } from './trace-secrets.ts';

const MOST_STEPS = 2000;
const MOST_STEP_CHARACTERS = 8_000_000;
const MOST_SCREENSHOT_CHARACTERS = 32_000_000;

/** A page, as a script must come by it. */
export interface TracedPage {
  number: number;
  isPopup: boolean;
  isIsolated: boolean;
}

/** A step as it is kept until the trace ends. Secrets are scrubbed then, when all are known. */
export interface Entry extends Omit<Step, 'command' | 'page' | 'screenshot'> {
  command: CommandName;
  /** Its place by its beginning. Entries are added as they end, and one command may run inside another. */
  order: number;
  page?: TracedPage;
  /** The page's URL before it. */
  from?: string;
  /** The parameters that a later run needs otherwise: durable selectors for refs, and absolute paths. */
  durable: Record<string, unknown>;
  /** Its parameters were too long to keep whole. */
  isCut?: boolean;
  /** A dialog stopped it, after it had done its part. */
  isInterrupted?: boolean;
  picture?: Picture;
  whyNoPicture?: string;
}

/** Without data once it has made room for newer ones. */
export interface Picture {
  data?: string;
}

/** A trace that is being made. When it is full the oldest goes, since what went wrong is mostly at the end. */
export class Trace {
  readonly startedAt = Date.now();
  readonly secrets: TraceSecrets;
  readonly entries: Entry[] = [];
  begun = 0;
  droppedSteps = 0;
  droppedPictures = 0;
  /** The placeholder of a password that is being entered key by key. */
  keyedPassword: string | undefined;
  readonly #pages = new WeakMap<Tab, TracedPage>();
  readonly #earlierTabs: WeakSet<Tab>;
  #pageCount = 0;
  readonly #sizes: number[] = [];
  #size = 0;
  readonly #pictures: Picture[] = [];
  #picturesSize = 0;

  constructor(
    session: Session,
    readonly takesScreenshots: boolean,
  ) {
    this.secrets = new TraceSecrets(session);
    this.#earlierTabs = new WeakSet(session.tabs.values());
  }

  now(): number {
    return Date.now() - this.startedAt;
  }

  pageOf(tab: Tab): TracedPage {
    return this.#pages.getOrInsertComputed(tab, () => ({
      number: ++this.#pageCount,
      isPopup: tab.opener !== undefined && !this.#earlierTabs.has(tab),
      isIsolated: tab.userContext !== 'default',
    }));
  }

  add(entry: Entry): void {
    const size = JSON.stringify(entry).length;
    this.entries.push(entry);
    this.#sizes.push(size);
    this.#size += size;
    while (this.entries.length > MOST_STEPS || this.#size > MOST_STEP_CHARACTERS) {
      this.entries.shift();
      this.#size -= this.#sizes.shift() ?? 0;
      this.droppedSteps++;
    }
  }

  keep(data: string): Picture {
    const last = this.#pictures.at(-1);
    if (last?.data === data) return last;
    const picture = { data };
    this.#pictures.push(picture);
    this.#picturesSize += data.length;
    while (this.#picturesSize > MOST_SCREENSHOT_CHARACTERS || this.#pictures.length > MOST_STEPS) {
      const oldest = this.#pictures.shift() ?? {};
      this.#picturesSize -= oldest.data?.length ?? 0;
      oldest.data = undefined;
      this.droppedPictures++;
    }
    return picture;
  }
}

/** The trace of each session that is making one. */
export const traces = new WeakMap<Session, Trace>();
