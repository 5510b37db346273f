import type { CdpTarget } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/cdp/CdpTarget.js';
import { NetworkRequest } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/network/NetworkRequest.js';
import { NetworkStorage } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/network/NetworkStorage.js';
import { askedByProxy } from './proxy-challenges.ts';

const MOST_UNFINISHED = 3000;

const { addRequest, disposeRequest } = NetworkStorage.prototype;
const { onRequestPaused, onAuthRequired, onResponseReceivedEvent, continueWithAuth, handleRedirect, updateCdpTarget } =
  NetworkRequest.prototype;
const phaseOf = Object.getOwnPropertyDescriptor(NetworkRequest.prototype, 'interceptPhase')?.get;

type Pause = Parameters<typeof onRequestPaused>[0];

const unfinished = new WeakMap<NetworkStorage, Set<string>>();
/** The pause of a redirect's next step, where it came before the news of the redirect. */
const earlyPauses = new WeakMap<NetworkRequest, Pause>();
/** Such a pause, in the moment between the end of one step and the making of the next. */
let handedOn: Pause | undefined;
/** A challenge may come in one read with the answer to the step before, and the mapper then marks it as answered too. */
const challenged = new WeakSet<NetworkRequest>();

function pause(request: NetworkRequest, event: Pause): void {
  challenged.delete(request);
  if (event.responseStatusCode || event.responseErrorReason) {
    onRequestPaused.call(request, event);
    return;
  }
  // The mapper would take it for a second pause of the step before, and let it go unseen.
  if (event.redirectedRequestId !== undefined && event.redirectedRequestId === request.fetchId) {
    earlyPauses.set(request, event);
    return;
  }
  const { url, headers } = event.request;
  // Only the pause tells the cookies and the origin of a request that has not been sent.
  request.onRequestWillBeSentExtraInfoEvent({
    requestId: request.id,
    headers,
    associatedCookies: [],
    connectTiming: { requestTime: 0 },
  });
  // The mapper holds a request for /favicon.ico but tells nobody. The URL that it reports does not come from here.
  onRequestPaused.call(request, {
    ...event,
    request: { ...event.request, url: url.replace(/\/favicon\.ico$/, '$&?') },
  });
}

/** The mapper forgets a request only when it ends well, and so would keep all that fail or are never read. */
function forgetOldest(storage: NetworkStorage, newest: string): void {
  const ids = unfinished.getOrInsertComputed(storage, () => new Set()).add(newest);
  for (const id of ids) {
    if (ids.size <= MOST_UNFINISHED) return;
    if (!storage.getRequestById(id)?.interceptPhase) storage.disposeRequest(id);
  }
}

/** The mapper lets a new frame or popup run before it has turned interception on, so its first requests slip by. */
export function interceptFromTheStart(target: CdpTarget): void {
  // A worker has no interception of its own.
  target.toggleFetchIfNeeded().catch(() => {});
}

/** Mends how chromium-bidi holds requests and keeps track of them. */
export function mendMapperRequests(): void {
  NetworkRequest.prototype.onRequestPaused = function (event) {
    pause(this, event);
  };
  NetworkRequest.prototype.onResponseReceivedEvent = function (event) {
    // The mapper announces a request once it has the headers as sent, which on a busy machine can come after the
    // response. Told that none will come, it announces the two in their order.
    onResponseReceivedEvent.call(this, { ...event, hasExtraInfo: false });
    if (event.hasExtraInfo) onResponseReceivedEvent.call(this, event);
  };
  NetworkRequest.prototype.updateCdpTarget = function (target) {
    // A worker's request is held by its page, which must get the answer though the worker reports the request later.
    if (this.interceptPhase !== 'beforeRequestSent') updateCdpTarget.call(this, target);
  };
  NetworkRequest.prototype.handleRedirect = function (event) {
    handleRedirect.call(this, event);
    handedOn = earlyPauses.get(this);
  };
  NetworkRequest.prototype.onAuthRequired = function (event) {
    if (event.authChallenge.source === 'Proxy') askedByProxy.add(this.id);
    else askedByProxy.delete(this.id);
    onAuthRequired.call(this, event);
    if (this.interceptPhase === 'authRequired') challenged.add(this);
  };
  NetworkRequest.prototype.continueWithAuth = function (answer) {
    challenged.delete(this);
    return continueWithAuth.call(this, answer);
  };
  Object.defineProperty(NetworkRequest.prototype, 'interceptPhase', {
    get(this: NetworkRequest): unknown {
      return challenged.has(this) ? 'authRequired' : phaseOf?.call(this);
    },
  });
  NetworkStorage.prototype.addRequest = function (request) {
    addRequest.call(this, request);
    forgetOldest(this, request.id);
    const early = handedOn;
    handedOn = undefined;
    if (early) queueMicrotask(() => pause(request, early));
  };
  NetworkStorage.prototype.disposeRequest = function (id) {
    unfinished.get(this)?.delete(id);
    askedByProxy.delete(id);
    disposeRequest.call(this, id);
  };
}
