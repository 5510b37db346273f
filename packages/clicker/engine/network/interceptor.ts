import type { Protocol } from 'chromium-bidi';
import { safetyOf } from '../safety/safety.ts';
import type { Session } from '../session.ts';
import type { Tab } from '../tab.ts';
import { type Answer, HeldRequest } from './held-request.ts';
import { Intercept } from './intercept.ts';
import { logsOf } from './logs.ts';
import { isBrowsersOwn, requestInfo } from './request-log.ts';

interface Matching {
  /** Its page, or none for all. */
  tab: Tab | undefined;
  url: string;
  fits(url: string): boolean;
  method?: string;
}

/** A mock, or with no answer a block. */
export interface Mock extends Matching {
  answer: Answer | undefined;
  times?: number;
  hits: number;
}

/** A route whose handler is in the client. */
export interface Route extends Matching {
  route: number;
}

/** The one place where requests are held: first for the session's limits, then for mocks, and then for routes. */
class Interceptor {
  /** Newest first. */
  mocks: Mock[] = [];
  routes: Route[] = [];
  /** What a client has yet to answer, by the number that it was given. */
  readonly held = new Map<number, { request: HeldRequest; tab: Tab }>();
  /** The latest navigation that a limit stopped. */
  block: { fault: string } | undefined;
  readonly #intercept: Intercept;
  #guarded: Promise<void> | undefined;
  #isGuarding = false;
  #bypassesCache = false;
  #count = 0;

  constructor(private readonly session: Session) {
    const { bidi } = session;
    this.#intercept = new Intercept(bidi, 'beforeRequestSent');
    bidi.on('network.beforeRequestSent', async (sent) => {
      if (!sent.isBlocked || !(await this.#intercept.holds(sent))) return;
      const known = logsOf(session).network.openEntry(sent.request.request)?.request;
      const request = new HeldRequest(session, sent, known ?? requestInfo(0, sent));
      await this.#decide(request, sent)
        .catch(() => request.abort())
        .catch(() => {});
    });
    bidi.on('network.fetchError', ({ request: { request: wireId } }) => {
      for (const [number, { request }] of this.held) if (request.wireId === wireId) this.held.delete(number);
    });
    bidi.on('browsingContext.contextDestroyed', () => void this.update().catch(() => {}));
  }

  /** From now on, holds every request until it is known to be within the limits. */
  guard(): Promise<void> {
    const { extras } = this.session.browser;
    // Chrome's filter stands below every route and covers popups and workers, so it needs no intercept.
    this.#isGuarding = !extras.filterRequests;
    this.#guarded ??= extras.filterRequests?.((url, isDocument) => this.#allows(url, isDocument)) ?? this.update();
    return this.#guarded;
  }

  /** Holds requests only while something needs that. Call it after a change to the mocks or the routes. */
  async update(): Promise<void> {
    this.mocks = this.mocks.filter(({ tab }) => !tab?.lost);
    this.routes = this.routes.filter(({ tab }) => !tab?.lost);
    for (const [number, { tab }] of this.held) if (tab.lost) this.held.delete(number);
    const hasRules = this.mocks.length + this.routes.length > 0;
    const isChange = hasRules !== this.#bypassesCache;
    this.#bypassesCache = hasRules;
    await Promise.all([
      this.#intercept.set(hasRules || this.#isGuarding),
      // What comes from the cache is never held.
      isChange &&
        this.session.bidi.send('network.setCacheBehavior', { cacheBehavior: hasRules ? 'bypass' : 'default' }),
    ]);
  }

  async #allows(url: string, isDocument: boolean): Promise<boolean> {
    const fault = await safetyOf(this.session)?.urlFault(url);
    if (fault !== undefined && isDocument) this.block = { fault };
    return fault === undefined;
  }

  async #decide(request: HeldRequest, sent: Protocol.Network.BeforeRequestSentParameters): Promise<void> {
    const { session } = this;
    const { url } = sent.request;
    const safety = safetyOf(session);
    if (!(await this.#allows(url, sent.navigation !== null))) return request.abort();
    const tab = session.tabHolding(sent.context);
    const askedFor = sent.request.method === 'OPTIONS' && request.info.headers['access-control-request-method'];
    const method = askedFor || sent.request.method.toUpperCase();
    const [address = ''] = url.split('#');
    const applies = (rule: Matching): boolean =>
      (rule.tab ?? tab) === tab && (rule.method ?? method) === method && rule.fits(address);
    const mock = this.mocks.find((rule) => rule.hits !== rule.times && applies(rule));
    const routes = this.routes.filter(applies).map(({ route }) => route);
    if (askedFor && (mock || routes.length > 0)) return request.allowPreflight();
    if (mock) {
      mock.hits++;
      return mock.answer ? request.fulfill(mock.answer) : request.abort();
    }
    if (!tab || routes.length === 0) return request.continue();
    if (isBrowsersOwn(request.info)) return request.abort();
    this.held.set(++this.#count, { request, tab });
    const params = { context: tab.context, request: request.info, held: this.#count, routes };
    session.options.onEvent?.({ name: 'route', params: safety?.scrubber.value(params) ?? params });
  }
}

const bySession = new WeakMap<Session, Interceptor>();

export function interceptorOf(session: Session): Interceptor {
  return bySession.getOrInsertComputed(session, () => new Interceptor(session));
}
