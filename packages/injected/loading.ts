import { refreshDelayOf } from '#protocol/refresh.ts';
import { nextTask } from './activity.ts';

export interface PageState {
  url: string;
  title: string;
  status: number | null;
  stage: 'commit' | 'domcontentloaded' | 'load';
  /** The page has asked to be replaced after this many milliseconds. */
  refreshMs: number | null;
  isLeaving: boolean;
}

let departure: NavigateEvent | undefined = Reflect.get(globalThis, Symbol.for('vibium:departure'));
// Older browsers have no Navigation API, and a page may have an element of that name.
if (typeof Navigation === 'function' && window.navigation instanceof Navigation) {
  window.navigation.addEventListener('navigate', (event) => {
    departure = event;
  });
  window.navigation.addEventListener('currententrychange', () => {
    departure = undefined;
  });
}

/** Whether the page has asked for another document since the last time, once the task that may do so has run. */
export async function setsOut(): Promise<boolean> {
  await nextTask();
  const event = departure;
  departure = undefined;
  if (!event || event.defaultPrevented || event.downloadRequest !== null) return false;
  return !event.destination.sameDocument && /^(https?|file):/.test(event.destination.url);
}

function refreshDelay(): number | null {
  const content = document.querySelector('meta[http-equiv=refresh i]:not(noscript *)')?.getAttribute('content');
  return refreshDelayOf(content);
}

/** How far the document has loaded, once a redirect that its script has just asked for has begun. */
export async function pageState(): Promise<PageState> {
  const [timing] = performance.getEntriesByType('navigation');
  const known = timing instanceof PerformanceNavigationTiming ? timing : undefined;
  const parsed = known ? known.domContentLoadedEventEnd > 0 : document.readyState === 'interactive';
  const stage = document.readyState === 'complete' ? 'load' : parsed ? 'domcontentloaded' : 'commit';
  const isLeaving = await setsOut();
  const status = location.protocol.startsWith('http') ? known?.responseStatus || null : null;
  return { url: location.href, title: document.title, status, stage, refreshMs: refreshDelay(), isLeaving };
}

/** The state just after the load event. Asked for in advance, it need not wait for the first paint. */
export async function stateAtLoad(): Promise<PageState> {
  // This event comes in the same task as `load`, after all the page's listeners to that.
  if (document.readyState !== 'complete') {
    await new Promise((resolve) => addEventListener('pageshow', resolve, { once: true, capture: true }));
  }
  return pageState();
}
