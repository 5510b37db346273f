import type { PageState } from '#injected/loading.ts';
import type { Call } from '../call.ts';
import { afterDocumentGone, DocumentGone, type Frame } from '../frame.ts';
import { hasReached, type Stage } from './loading.ts';

export type WaitUntil = Stage | 'networkidle';

const IDLE_MS = 500;
/** A refresh, by tag or header, up to this long is a redirect. A longer one is a page that people are meant to read. */
const REDIRECT_MS = 1000;
/** A page whose loading was stopped fires no more events, and only its own state tells. */
const RECHECK_MS = 250;
const MANY_HOPS = 3;

function describeOpenRequests({ tab }: Call): string {
  const [first, ...rest] = [...tab.requests.open.values()];
  return first ? ` It is waiting for ${first.url}${rest.length > 0 ? ` and ${rest.length} more` : ''}.` : '';
}

async function networkIdle(call: Call): Promise<void> {
  const { tab } = call;
  const { requests } = tab;
  // The browser reports a request a little after the page has made it, so the quiet before now proves nothing.
  const since = performance.now();
  for (;;) {
    call.note(`the network never went quiet.${describeOpenRequests(call)}`);
    const { changedAt, open } = requests;
    const limit = open.size > 0 ? undefined : Math.max(changedAt, since) + IDLE_MS - performance.now();
    if (!(await tab.until(call, () => requests.changedAt !== changedAt, limit))) return;
  }
}

/** Waits for the browser to report a navigation that the page is known to have asked for. */
export async function newsOfDeparture(call: Call, hasLeft: () => boolean): Promise<void> {
  const { navigationLagMs } = call.session.browser;
  if (navigationLagMs) await call.tab.until(call, hasLeft, navigationLagMs);
}

/** Waits until a frame's document has loaded far enough, following the redirects of scripts and meta tags. */
export async function settle(call: Call, frame: Frame, waitUntil: WaitUntil): Promise<PageState | undefined> {
  const { tab } = call;
  const wanted = waitUntil === 'networkidle' ? 'load' : waitUntil;
  const loading = tab.frames.get(frame.context);
  const isRemoved = (): boolean => !tab.frames.has(frame.context);
  const firstCommit = loading?.commits ?? 0;
  while (loading && !isRemoved()) {
    await tab.until(call, () => !loading.pending || isRemoved());
    const { starts } = loading;
    const hasLeft = (): boolean => loading.starts !== starts || isRemoved();
    const waitNote = (): void =>
      call.note(
        loading.commits - firstCommit > MANY_HOPS
          ? 'the page keeps navigating.'
          : `it arrived, but its ${wanted} event never fired.${describeOpenRequests(call)} The page can be used as it is.`,
      );
    try {
      const isEarly = !hasReached(loading.stage, wanted);
      // Either way our code is started while the page loads, and hears of a redirect that its scripts ask for.
      const atLoad = isEarly && wanted === 'load' ? frame.send('stateAtLoad').catch(() => undefined) : undefined;
      if (isEarly && !atLoad) frame.send('ping').catch(() => {});
      waitNote();
      await tab.until(call, () => hasReached(loading.stage, wanted) || hasLeft(), RECHECK_MS);
      if (hasLeft()) continue;
      // The early question stays unanswered if the page was stopped, or removed its listeners by opening itself anew.
      const asked = Promise.race([frame.run(call, 'pageState'), ...(atLoad ? [atLoad] : [])]);
      const state = await unlessLeft(call, asked, hasLeft);
      if (state?.isLeaving) await newsOfDeparture(call, hasLeft);
      await tab.whenBegun(call, loading);
      if (!state || hasLeft()) continue;
      if (!hasReached(state.stage, wanted)) {
        waitNote();
        await tab.nextEvent(call, RECHECK_MS);
        continue;
      }
      const refreshMs = state.refreshMs ?? loading.refreshMs;
      const isRedirect = wanted !== 'commit' && refreshMs !== null && refreshMs <= REDIRECT_MS;
      if (isRedirect && (await tab.until(call, hasLeft, refreshMs + REDIRECT_MS))) continue;
      if (waitUntil !== 'networkidle') return state;
      await networkIdle(call);
      const latest = await unlessLeft(call, frame.run(call, 'pageState'), hasLeft);
      if (latest && !hasLeft()) return latest;
    } catch (error) {
      if (!(error instanceof DocumentGone)) throw error;
      await afterDocumentGone(call);
    }
  }
  return undefined;
}

/** Chrome holds back what is asked of a page that is navigating, until the next document is there. */
export function unlessLeft<T>(call: Call, step: Promise<T>, hasLeft: () => boolean): Promise<T | undefined> {
  const left = call.tab.until(call, hasLeft).then(
    () => undefined,
    () => step,
  );
  return Promise.race([step, left]);
}

/** Gives a page that is on its way a moment to be parsed, so that a read does not see half of it. */
export function whenReadable(call: Call): Promise<void> {
  return call.tab.whenParsed(call, call.tab.loading);
}
