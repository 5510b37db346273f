import { hasCode, messageOf } from '#protocol/failure.ts';
import type { Result } from '#protocol/table.ts';
import { clip } from '#protocol/text.ts';
import type { Call } from '../call.ts';
import { Frame } from '../frame.ts';
import type { Handlers } from '../handler.ts';
import type { Tab } from '../tab.ts';
import { type Loading, REFUSED } from './loading.ts';
import { settle, type WaitUntil } from './settle.ts';
import { urlsFor } from './url.ts';

type Arrival = Result<'navigate'>;

const CAUSES: [RegExp, string][] = [
  [/CONNECTION_REFUSED/, 'Nothing listens there. Is the server running?'],
  [/NAME_NOT_RESOLVED/, 'No such host was found.'],
  [/FILE_NOT_FOUND/, 'There is no such file.'],
  [/ERR_CERT_/, 'Its certificate is not trusted.'],
  [/UNSAFE_PORT/, 'The browser blocks that port. Use another.'],
  [/TOO_MANY_REDIRECTS/, 'Its redirects go round in a circle.'],
];
/** Signs that a host which was typed without a scheme does not speak HTTPS. */
const NO_HTTPS = /CONNECTION_(REFUSED|CLOSED|RESET)|SSL_PROTOCOL_ERROR/;
/** How long the browser may take to put up its error page, or to announce a download. */
const AFTERMATH_MS = 2000;
const SILENCE_MS = 200;
const ABORTED = 'net::ERR_ABORTED';

/** The call that last told each page where to go. */
const drivers = new WeakMap<Tab, Call>();

function progressOf({ starts, moves }: Loading): number {
  return starts + moves;
}

/** Waits for the page to set out. A step in the history may be a frame's alone, and then this waits for that frame. */
async function departure(call: Call, before: Map<Loading, number>): Promise<'page' | 'frame' | 'refused'> {
  const { tab } = call;
  const hasMoved = (loading: Loading): boolean => progressOf(loading) !== (before.get(loading) ?? progressOf(loading));
  const movedFrame = (): string | undefined => [...tab.frames].find(([, loading]) => hasMoved(loading))?.[0];
  call.note('the page did not start to navigate.');
  await tab.until(call, () => movedFrame() !== undefined || tab.loading.diversion !== undefined);
  const context = movedFrame();
  if (context === undefined) return 'refused';
  if (context === tab.context) return 'page';
  await settle(call, new Frame(tab, context), 'domcontentloaded');
  return 'frame';
}

/** Says why a navigation gave no page of its own, unless the server's answer was all there is to it. */
async function explain(call: Call, fault: string, loadsBefore: number): Promise<Arrival> {
  const { tab } = call;
  const { loading } = tab;
  if (/ABORTED/.test(fault)) {
    // A download is announced only after its navigation has been given up.
    await tab.until(call, () => loading.diversion !== undefined, AFTERMATH_MS);
    // A page's refusal reaches Chrome after its dialog has closed, and would cancel a navigation begun in between.
    if (loading.diversion === REFUSED) await tab.top.run(call, 'ping').catch(() => {});
    throw call.fail('navigation failed', `it gave no page. ${loading.diversion ?? `The browser says ${fault}.`}`);
  }
  // The error page must be in place, or its arrival would cut the next navigation short.
  await tab.until(call, () => loading.loads !== loadsBefore, AFTERMATH_MS);
  // An error status with an empty body, or with a demand for a password, is an answer like any other.
  if (/HTTP_RESPONSE_CODE_FAILURE/.test(fault)) return { url: loading.url, status: loading.status, title: '' };
  if (/INVALID_AUTH_CREDENTIALS/.test(fault)) return { url: loading.url, status: loading.status ?? 401, title: '' };
  const where = loading.error && loading.error.url !== call.data.url ? ` at ${loading.error.url}` : '';
  const advice = CAUSES.find(([symptom]) => symptom.test(fault))?.[1] ?? '';
  throw call.fail('navigation failed', `${fault}${where}. ${advice}`.trim());
}

/** The mapper may take a navigation of the old page's for ours, and report it as aborted just before ours begins. */
async function beginsAfterAll(call: Call, refusal: string): Promise<boolean> {
  const { tab, data } = call;
  const { loading } = tab;
  const { starts } = loading;
  const url = URL.parse(data.url ?? '')?.href;
  if (!/ABORTED/.test(refusal) || url === undefined || loading.startedFor === url) return false;
  await tab.until(call, () => loading.starts !== starts || loading.diversion !== undefined, AFTERMATH_MS);
  return loading.startedFor === url;
}

/** Starts a navigation, and waits for where it ends. */
async function travel(call: Call, waitUntil: WaitUntil, start: () => Promise<unknown>): Promise<Arrival> {
  const { tab, session } = call;
  const { loading } = tab;
  const { starts, moves, loads, refusals } = loading;
  const before = new Map([...tab.frames.values()].map((each) => [each, progressOf(each)]));
  const earlier = drivers.get(tab);
  if (earlier !== call) earlier?.abort(earlier.fail('navigation failed', 'a later navigation took its place.'));
  drivers.set(tab, call);
  loading.diversion = undefined;
  try {
    const refusal = await Promise.race([
      start().then(() => undefined, messageOf),
      tab.until(call, () => loading.refusals !== refusals).then(() => ABORTED),
    ]);
    if (tab.lost) throw tab.lost;
    if (/history entry/i.test(refusal ?? '')) throw call.fail('navigation failed', 'the history has no such page.');
    // A page that redirects itself cancels our navigation with its own.
    if (refusal && loading.starts <= starts + 1 && !(await beginsAfterAll(call, refusal))) {
      return await explain(call, refusal, loads);
    }
    const mover = await departure(call, before);
    if (mover === 'refused') return await explain(call, ABORTED, loads);
    const state = await settle(call, tab.top, waitUntil);
    const hasStayed = mover === 'page' && loading.moves === moves;
    const error = loading.starts === starts ? undefined : loading.error;
    if (!state || error || hasStayed) return await explain(call, error?.text ?? ABORTED, loads);
    return { url: state.url, status: state.status, title: state.title };
  } catch (error) {
    // Until a navigation that hangs is given up, the page that is still there answers nothing.
    if (hasCode(error, 'timeout', 'unknown error') && loading.pending) {
      await call.finish(session.browser.extras.stopLoading(tab.context)).catch(() => {});
    }
    throw error;
  } finally {
    if (drivers.get(tab) === call) drivers.delete(tab);
  }
}

async function goTo(call: Call, [url, ...fallbacks]: [string, ...string[]], waitUntil: WaitUntil): Promise<Arrival> {
  call.data.url = url;
  call.goal = `load ${clip(url, 200)}`;
  const { context } = call.tab;
  try {
    return await travel(call, waitUntil, () =>
      call.session.bidi.send('browsingContext.navigate', { context, url, wait: 'none' }),
    );
  } catch (error) {
    const [next] = fallbacks;
    if (next === undefined || !NO_HTTPS.test(messageOf(error))) throw error;
    return goTo(call, [next], waitUntil);
  }
}

function traverse(call: Call, delta: number, waitUntil: WaitUntil): Promise<Arrival> {
  const { tab } = call;
  const { context, loading } = tab;
  return travel(call, waitUntil, async () => {
    const before = progressOf(loading);
    const hasMoved = (): boolean => progressOf(loading) !== before;
    await call.session.bidi.send('browsingContext.traverseHistory', { context, delta });
    // Firefox has no event for a step from a fragment to the same URL without one, so the page is asked.
    if (!loading.url.includes('#') || (await tab.until(call, hasMoved, SILENCE_MS))) return;
    const seen = await tab.top.run(call, 'location').catch(() => undefined);
    if (seen && seen.url !== loading.url && !hasMoved()) loading.moved(seen.url);
  });
}

export const navigation = {
  navigate: ({ url, waitUntil = 'load' }, call) => goTo(call, urlsFor(url, call.cwd, call.tab.loading.url), waitUntil),
  back: ({ waitUntil = 'load' }, call) => traverse(call, -1, waitUntil),
  forward: ({ waitUntil = 'load' }, call) => traverse(call, 1, waitUntil),
  reload: ({ waitUntil = 'load' }, call) =>
    travel(call, waitUntil, () =>
      call.session.bidi.send('browsingContext.reload', { context: call.tab.context, wait: 'none' }),
    ),
} satisfies Partial<Handlers>;
