import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import type { Bidi } from '../bidi.ts';
import type { ChromeTargets } from './targets.ts';

/** After this a popup goes on, set up or not. */
const LONGEST_HOLD_MS = 10_000;
const ANNOUNCEMENTS = ['Page.frameStartedNavigating', 'Network.requestWillBeSent'];

const wanted = new WeakSet<Bidi>();

/**
 * From now on, a popup without an opener is set up before its first document runs.
 *
 * Such a popup is born navigating, and Chrome passes no command to a renderer during a navigation, so the settings race
 * with the document's scripts. They get through if the navigation is begun again before its request has left. The server
 * sees one request, which gains `Cache-Control: max-age=0`. A POST would lose its content type, and is left alone.
 */
export function setUpPopupsFirst(bidi: Bidi): void {
  wanted.add(bidi);
}

/** Keeps the news of a page's first navigation from the mapper, until it is known whether that navigation counts. */
class FirstAttempt {
  #id: unknown;
  #held: (() => void)[] = [];
  #state: 'held' | 'told' | 'dropped' = 'held';

  constructor(page: CdpClient) {
    const emit = page.emit.bind(page);
    page.emit = (method, params): void => {
      const { loaderId, requestId, networkId } = Object(params);
      if (method === 'Page.frameStartedNavigating') this.#id ??= loaderId;
      const isAbout = this.#id !== undefined && [loaderId, requestId, networkId].includes(this.#id);
      if (isAbout && this.#state === 'dropped') return;
      if (isAbout && this.#state === 'held') {
        this.#held.push(() => emit(method, params));
        // A service worker has answered, say.
        if (!ANNOUNCEMENTS.includes(String(method))) this.tell();
      } else emit(method, params);
    };
  }

  tell(): void {
    if (this.#state !== 'held') return;
    this.#state = 'told';
    for (const emit of this.#held.splice(0)) emit();
  }

  /** False if the mapper has heard of it. */
  drop(requestId: unknown): boolean {
    if (this.#state === 'held' && requestId === this.#id) this.#state = 'dropped';
    return this.#state === 'dropped';
  }
}

function restartOnceSetUp(targets: ChromeTargets, tab: CdpClient, page: CdpClient, targetId: string): void {
  const { browserCdp, cdpSession } = targets;
  const attempt = new FirstAttempt(page);
  const attached = browserCdp.sendCommand('Target.attachToTarget', { targetId, flatten: true });
  const release = (): void => {
    clearTimeout(timer);
    attempt.tell();
    // What a session holds goes on when it ends.
    attached.then(({ sessionId }) => browserCdp.sendCommand('Target.detachFromTarget', { sessionId })).catch(() => {});
  };
  const timer = setTimeout(release, LONGEST_HOLD_MS).unref();
  const holding = attached.then(async ({ sessionId }) => {
    const own = cdpSession(sessionId);
    own.on('Fetch.requestPaused', ({ request, networkId }) => {
      // The second attempt stays held.
      own.removeAllListeners();
      // A page answers in order, so the answer to the reload comes after those to the set-up.
      if (request.method === 'GET' && attempt.drop(networkId))
        page.sendCommand('Page.reload', {}).then(release, release);
      else release();
    });
    await own.sendCommand('Fetch.enable', { patterns: [{ resourceType: 'Document' }] });
  });
  const ready = holding.catch(release);
  // The mapper's next word to the tab lets the navigation go.
  const send = tab.sendCommand.bind(tab);
  tab.sendCommand = (...command) => ready.then(() => send(...command));
}

/** Must come before the mapper starts, so as to hear of each page before it does. */
export function watchForPopups(bidi: Bidi, targets: ChromeTargets): void {
  targets.browserCdp.on('Target.attachedToTarget', ({ sessionId, targetInfo, waitingForDebugger }) => {
    if (!wanted.has(bidi) || targetInfo.type !== 'tab' || !waitingForDebugger) return;
    const tab = targets.cdpSession(sessionId);
    tab.on('Target.attachedToTarget', ({ sessionId, targetInfo: { targetId, url, canAccessOpener, subtype } }) => {
      // A prerendered page has a subtype.
      if (url !== '' || canAccessOpener || subtype) return;
      restartOnceSetUp(targets, tab, targets.cdpSession(sessionId), targetId);
    });
  });
}
