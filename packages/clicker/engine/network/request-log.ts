import type { Protocol } from 'chromium-bidi';
import type { RequestInfo, ResponseInfo, Timing } from '#protocol/traffic.ts';
import type { Session } from '../session.ts';
import { headerMap } from './headers.ts';
import { cut, Ring } from './ring.ts';

const MOST_REQUESTS = 1000;
const MOST_CHARACTERS = 10_000_000;
const MOST_OPEN = 3000;
const LONGEST_URL = 100_000;
/** A longer one is left with the browser until it is asked for. */
const LONGEST_POST_DATA = 1_000_000;
export const LARGEST_BODY_BYTES = 20 * 2 ** 20;

type Sent = Protocol.Network.BaseParameters;

/** One request, or one step of a redirect. */
export interface RequestEntry {
  /** The context of its page. The browser names none for the requests of workers. */
  page: string | undefined;
  /** The browser's id, which the steps of a redirect share. */
  wireId: string;
  request: RequestInfo;
  bodySize: number;
  response?: ResponseInfo;
  failure?: string;
  /** Milliseconds since 1970. */
  startedAt: number;
  endedAt?: number;
  timing?: Timing;
  /** The bytes that came over the network. */
  size?: number;
  /** Of a navigation: whether its page or frame still has the document from before. */
  keptDocument?: () => boolean;
  /** The places of its beginning and its response among all such news. */
  order: { request: number; response?: number };
}

function typeOf({ request, navigation }: Sent): string {
  const named: unknown = Reflect.get(request, 'goog:resourceType');
  if (typeof named === 'string') return named.toLowerCase();
  if (navigation) return 'document';
  const kind = request.destination || request.initiatorType || 'other';
  return { style: 'stylesheet', xmlhttprequest: 'xhr', iframe: 'document' }[kind] ?? kind;
}

function timingOf(times: Protocol.Network.FetchTimingInfo): Timing {
  const span = (from: number, to: number): number => (from > 0 && to > from ? Math.round((to - from) * 10) / 10 : 0);
  return {
    dns: span(times.dnsStart, times.dnsEnd),
    connect: span(times.connectStart, times.connectEnd),
    tls: span(times.tlsStart, times.connectEnd),
    wait: span(times.requestStart, times.responseStart),
  };
}

export function requestInfo(id: number, sent: Sent): RequestInfo {
  const { url, method, headers } = sent.request;
  const postData: unknown = Reflect.get(sent.request, 'goog:postData');
  return {
    id,
    url: cut(url, LONGEST_URL),
    method,
    type: typeOf(sent),
    headers: headerMap(headers),
    postData: typeof postData === 'string' && postData.length <= LONGEST_POST_DATA ? postData : undefined,
    isNavigation: sent.navigation !== null,
  };
}

/** Chrome reports as failures also an answer with no body, an error page that it replaces, and a download. */
function isAnswered({ request, response, keptDocument }: RequestEntry, failure: string): boolean {
  if (!response) return false;
  if (response.status === 204 || request.method === 'HEAD' || /RESPONSE_CODE/.test(failure)) return true;
  return /ABORTED/.test(failure) && keptDocument?.() === true;
}

/** The browser asks for a site's icon by itself, at no time that a script could foresee. */
export function isBrowsersOwn({ type, url }: RequestInfo): boolean {
  return (type === 'other' || type === 'image') && url.endsWith('/favicon.ico');
}

/** The latest requests of a session. Their bodies stay in the browser for as long as they are listed here. */
export class RequestLog {
  /** How much news there has been. */
  news = 0;
  collector: string | undefined;
  readonly #kept = new Ring<RequestEntry>(MOST_REQUESTS, MOST_CHARACTERS, (entry) => this.#release(entry.wireId));
  readonly #open = new Map<string, RequestEntry>();
  #count = 0;
  #started: Promise<void> | undefined;

  constructor(private readonly session: Session) {}

  get isOn(): boolean {
    return this.#started !== undefined;
  }

  get dropped(): number {
    return this.#kept.dropped;
  }

  start(): Promise<void> {
    this.#started ??= this.#listen();
    return this.#started;
  }

  /** Oldest first. */
  entries(): RequestEntry[] {
    return this.#kept.items();
  }

  openEntry(wireId: string): RequestEntry | undefined {
    return this.#open.get(wireId);
  }

  async #listen(): Promise<void> {
    const { bidi } = this.session;
    bidi.on('network.beforeRequestSent', (sent) => this.#began(sent));
    bidi.on('network.responseStarted', (params) => this.#answered(params));
    bidi.on('network.responseCompleted', (params) => {
      this.#answered(params);
      this.#ended(params, params.response.bytesReceived, undefined);
    });
    bidi.on('network.fetchError', (params) => this.#ended(params, undefined, params.errorText));
    // A browser that keeps no bodies still has a list to give.
    const added = await bidi
      .send('network.addDataCollector', { dataTypes: ['request', 'response'], maxEncodedDataSize: LARGEST_BODY_BYTES })
      .catch(() => undefined);
    this.collector = added?.collector;
  }

  #began(sent: Sent): void {
    const { request: wireId, url, bodySize } = sent.request;
    if (url.startsWith('data:')) return;
    const tab = this.session.tabHolding(sent.context);
    const request = requestInfo(this.#count + 1, sent);
    if (isBrowsersOwn(request)) return;
    this.#count++;
    const entry: RequestEntry = {
      page: tab?.context ?? sent.context ?? undefined,
      wireId,
      request,
      bodySize: bodySize ?? 0,
      startedAt: sent.timestamp || Date.now(),
      order: { request: ++this.news },
    };
    const loading = request.isNavigation ? tab?.frames.get(sent.context ?? '') : undefined;
    const commits = loading?.commits;
    if (loading) entry.keptDocument = () => loading.commits === commits;
    this.#kept.add(entry, request.url.length + sent.request.headersSize + (request.postData?.length ?? 0));
    this.#open.set(wireId, entry);
    // The browser reports no end for some requests of a document that has gone.
    const [oldest = ''] = this.#open.keys();
    if (this.#open.size > MOST_OPEN && this.#open.delete(oldest)) this.#release(oldest);
    tab?.emit({ name: 'request', params: { context: tab.context, request } });
  }

  #answered({ request, response }: Protocol.Network.ResponseStartedParameters): void {
    const entry = this.#open.get(request.request);
    if (!entry) return;
    const isFirst = !entry.response;
    const { status, statusText, mimeType, protocol, fromCache } = response;
    // Only now is it known which cookies went with it.
    entry.request.headers = headerMap(request.headers);
    entry.response = { status, statusText, headers: headerMap(response.headers, true), mimeType, protocol, fromCache };
    entry.timing = timingOf(request.timings);
    if (!isFirst) return;
    entry.order.response = ++this.news;
    const tab = this.session.tabs.get(entry.page ?? '');
    tab?.emit({ name: 'response', params: { context: tab.context, request: entry.request, response: entry.response } });
  }

  #ended({ request: { request: wireId } }: Sent, size: number | undefined, failure: string | undefined): void {
    const entry = this.#open.get(wireId);
    this.#open.delete(wireId);
    if (!entry || !this.#kept.has(entry)) this.#release(wireId);
    if (!entry) return;
    entry.failure = isAnswered(entry, failure ?? '') ? undefined : failure;
    entry.size = size;
    entry.endedAt = Math.max(Date.now(), entry.startedAt);
    const tab = this.session.tabs.get(entry.page ?? '');
    if (!tab) return;
    const params = { context: tab.context, request: entry.request };
    if (entry.failure === undefined) tab.emit({ name: 'requestfinished', params });
    else tab.emit({ name: 'requestfailed', params: { ...params, failure: entry.failure } });
  }

  #release(request: string): void {
    const { collector } = this;
    if (collector === undefined || this.#open.has(request)) return;
    for (const dataType of ['request', 'response'] as const) {
      // It may never have had this part.
      this.session.bidi.send('network.disownData', { collector, request, dataType }).catch(() => {});
    }
  }
}

declare module '../../browser/bidi.ts' {
  interface Results {
    'network.addDataCollector': Protocol.Network.AddDataCollectorResult;
  }
}
