import type { Session } from '../session.ts';
import type { Safety } from './safety.ts';

interface Watch {
  ready: Promise<unknown>;
  /** The latest navigation that was stopped. */
  block?: { fault: string };
}

const watches = new WeakMap<Session, Watch>();

export function latestBlock(session: Session): Watch['block'] {
  return watches.get(session)?.block;
}

/** From now on, holds every request of the browser until it is known to be allowed. */
export function watchRequests(session: Session, safety: Safety): Promise<unknown> {
  const { bidi, browser } = session;
  return watches.getOrInsertComputed(session, () => {
    // Chrome's filter stands below every route, so it also sees a URL that one has changed, and needs no intercept.
    if (browser.extras.filterRequests) {
      const filter: Watch = {
        ready: browser.extras.filterRequests(async (url, isDocument) => {
          const fault = await safety.urlFault(url);
          if (fault !== undefined && isDocument) filter.block = { fault };
          return fault === undefined;
        }),
      };
      return filter;
    }
    const watch: Watch = { ready: bidi.send('network.addIntercept', { phases: ['beforeRequestSent'] }) };
    bidi.on('network.beforeRequestSent', async ({ isBlocked, navigation, request: { request, url } }) => {
      if (!isBlocked) return;
      const fault = await safety.urlFault(url);
      if (fault !== undefined && navigation) watch.block = { fault };
      // The request may have been given up meanwhile.
      await bidi
        .send(fault === undefined ? 'network.continueRequest' : 'network.failRequest', { request })
        .catch(() => {});
    });
    return watch;
  }).ready;
}
