import { quotePage } from '#injected/agent/lines.ts';
import { clip } from '#protocol/text.ts';
import { logsOf } from '../network/logs.ts';
import type { Session } from '../session.ts';
import type { Tab } from '../tab.ts';

const PROBLEMS_SHOWN = 3;
const MOST_KEPT = 200;
/** An address that a page has asked for so often, unprompted, is being polled. */
const POLLS = 2;
const POLL_MEMORY_MS = 15_000;
const ASKED = 'goog:cdp.Network.requestWillBeSent';

/** What a tab's console and network did while an action ran. */
export class Journal implements Disposable {
  /** The requests that the action set off and that are still open, by id. */
  readonly awaited = new Map<string, string>();
  /** Those that the page has made and the browser has yet to report, each with its document's count of commits. */
  readonly unreported = new Map<string, { label: string; commits: number }>();
  /** How many requests the action has set off. */
  requests = 0;
  readonly #problems = new Map<string, number>();
  readonly #repeats = new Map<string, number>();

  constructor(private readonly owner: Set<Journal>) {
    owner.add(this);
  }

  began(id: string, address: string, label: string): void {
    const repeats = (this.#repeats.get(address) ?? 0) + 1;
    this.#repeats.set(address, repeats);
    this.requests++;
    // The action may itself have started a poll.
    if (repeats <= POLLS + 1) this.awaited.set(id, label);
  }

  problem(text: string): void {
    if (this.#problems.has(text) || this.#problems.size < MOST_KEPT)
      this.#problems.set(text, (this.#problems.get(text) ?? 0) + 1);
  }

  problems(): string[] {
    const all = [...this.#problems].map(([text, count]) => (count > 1 ? `${text} (${count} times)` : text));
    return all.length > PROBLEMS_SHOWN
      ? [...all.slice(0, PROBLEMS_SHOWN), `(and ${all.length - PROBLEMS_SHOWN} more errors)`]
      : all;
  }

  [Symbol.dispose](): void {
    this.owner.delete(this);
  }
}

interface Traffic {
  journals: Set<Journal>;
  /** When each address was last asked for outside any action, and how often. */
  unprompted: Map<string, { count: number; at: number }>;
}

/** Hears a session's console and network, and tells the journals that are open. */
export class Journals {
  readonly #traffic = new WeakMap<Tab, Traffic>();

  constructor(private readonly session: Session) {}

  open(tab: Tab): Journal {
    return new Journal(this.#trafficOf(tab).journals);
  }

  async listen(): Promise<void> {
    const { bidi } = this.session;
    bidi.on('network.beforeRequestSent', ({ context, navigation, request }) => {
      const tab = this.session.tabHolding(context);
      if (!tab) return;
      const { journals, unprompted } = this.#trafficOf(tab);
      if (navigation && context === tab.context) unprompted.clear();
      const address = addressOf(request);
      if (journals.size === 0 && (unprompted.has(address) || unprompted.size < MOST_KEPT)) {
        unprompted.set(address, { count: (unprompted.get(address)?.count ?? 0) + 1, at: performance.now() });
      }
      // Nothing that a snapshot shows depends on these.
      const isDecoration =
        /^(image|font|audio|video)$/.test(request.destination) || /^(beacon|ping)$/.test(request.initiatorType ?? '');
      if (isDecoration || this.#isPolled(tab, address)) return;
      for (const journal of journals) journal.began(request.request, address, labelOf(tab, request));
    });
    const failed = (context: string | null, request: { method: string; url: string }, cause: string): void => {
      const tab = this.session.tabHolding(context);
      if (!tab || request.url.endsWith('/favicon.ico') || this.#isPolled(tab, addressOf(request))) return;
      for (const journal of this.#trafficOf(tab).journals)
        journal.problem(`Request failed: ${labelOf(tab, request)} ${cause}`);
    };
    bidi.on('network.responseStarted', ({ context, request, response: { status } }) => {
      if (status >= 400) failed(context, request, `HTTP ${status}`);
    });
    bidi.on('network.fetchError', ({ context, request, errorText }) => {
      if (!/ABORTED|RESPONSE_CODE/.test(errorText)) failed(context, request, errorText);
    });
    bidi.on('log.entryAdded', ({ level, type, text, source }) => {
      const tab = level === 'error' ? this.session.tabHolding(source.context ?? null) : undefined;
      const problem = `${type === 'javascript' ? 'Uncaught error' : 'Console error'}: ${quotePage(text?.split('\n    at ')[0] ?? '', 200)}`;
      for (const journal of tab ? this.#trafficOf(tab).journals : []) journal.problem(problem);
    });
    await Promise.all([logsOf(this.session).console.start(), this.#hearEarly()]);
  }

  /** Chrome reports a request only once it has a connection for it, or a service worker's answer. The page tells at once. */
  async #hearEarly(): Promise<void> {
    const { session } = this;
    let reported: string | undefined;
    session.bidi.on('network.beforeRequestSent', ({ context, request: { request: id } }) => {
      reported = id;
      const tab = session.tabHolding(context);
      for (const journal of tab ? this.#trafficOf(tab).journals : []) journal.unreported.delete(id);
      tab?.notify();
    });
    session.bidi.on(ASKED, ({ params }) => {
      const { requestId, frameId = null, type, request } = Object(params);
      const tab = session.tabHolding(frameId);
      // If the connection was there first, the report comes just before this.
      if (!tab || requestId === reported || !/^(Fetch|XHR|Script)$/.test(type)) return;
      if (!request.url.startsWith('http') || this.#isPolled(tab, addressOf(request))) return;
      const entry = { label: labelOf(tab, request), commits: tab.loading.commits };
      for (const journal of this.#trafficOf(tab).journals) journal.unreported.set(requestId, entry);
    });
    await session.bidi.send('session.subscribe', { events: [ASKED] }).catch(() => {});
  }

  #isPolled(tab: Tab, address: string): boolean {
    const polled = this.#trafficOf(tab).unprompted.get(address);
    return polled !== undefined && polled.count >= POLLS && performance.now() - polled.at < POLL_MEMORY_MS;
  }

  #trafficOf(tab: Tab): Traffic {
    return this.#traffic.getOrInsertComputed(tab, () => ({ journals: new Set(), unprompted: new Map() }));
  }
}

/** What stays the same from one poll to the next. */
function addressOf({ method, url }: { method: string; url: string }): string {
  return `${method} ${url.slice(0, 300).replace(/\?.*/s, (query) => query.replace(/[\d.]+/g, '0'))}`;
}

function labelOf(tab: Tab, { method, url }: { method: string; url: string }): string {
  const origin = URL.parse(tab.loading.url)?.origin;
  return `${clip(method, 10)} ${clip(url.startsWith(`${origin}/`) ? url.slice(origin?.length) : url, 120)}`;
}
