import { hasCode, messageOf } from '#protocol/failure.ts';
import type { Result } from '#protocol/table.ts';
import { clip } from '#protocol/text.ts';
import type { Call } from './call.ts';
import type { Handlers } from './handler.ts';
import { settle, type WaitUntil } from './settle.ts';
import { urlsFor } from './url.ts';

type Arrival = Result<'navigate'>;

const CAUSES: [RegExp, string][] = [
  [/CONNECTION_REFUSED/, 'Nothing listens there. Is the server running?'],
  [/NAME_NOT_RESOLVED/, 'No such host was found.'],
  [/FILE_NOT_FOUND/, 'There is no such file.'],
  [/ERR_CERT_/, 'Its certificate is not trusted.'],
  [/UNSAFE_PORT/, 'The browser blocks that port. Use another.'],
  [/ERR_ABORTED/, 'It gave no page: it is a download or an empty answer, or leaving the current page was refused.'],
];
/** Signs that a host which was typed without a scheme does not speak HTTPS. */
const NO_HTTPS = /CONNECTION_(REFUSED|CLOSED|RESET)|SSL_PROTOCOL_ERROR/;
/** How long the browser may take to put up its error page. */
const ERROR_PAGE_MS = 1000;

/** Starts a navigation, and waits for where it ends. */
async function travel(call: Call, waitUntil: WaitUntil, start: () => Promise<unknown>): Promise<Arrival> {
  const { tab, session } = call;
  const { loading } = tab;
  const { starts, moves, loads } = loading;
  try {
    const refusal = await call.wait(start().then(() => undefined, messageOf));
    if (tab.lost) throw tab.lost;
    if (/history entry/i.test(refusal ?? '')) throw call.fail('navigation failed', 'the history has no such page.');
    // A page that redirects itself cancels our navigation with its own.
    let fault = refusal && loading.starts <= starts + 1 ? refusal : undefined;
    if (!fault) {
      call.note('the page did not start to navigate.');
      await tab.until(call, () => loading.starts !== starts || loading.moves !== moves);
      const state = await settle(call, tab.top, waitUntil);
      fault = loading.error?.text ?? (loading.moves === moves ? 'net::ERR_ABORTED' : undefined);
      if (state && !fault) return { url: state.url, status: state.status, title: state.title };
    }
    // The error page must be in place, or its arrival would cut the next navigation short.
    if (!/ABORTED/.test(fault ?? '')) await tab.until(call, () => loading.loads !== loads, ERROR_PAGE_MS);
    // An error status with an empty body is an answer like any other.
    if (/HTTP_RESPONSE_CODE_FAILURE/.test(fault ?? '')) return { url: loading.url, status: loading.status, title: '' };
    const where = loading.error && loading.error.url !== call.data.url ? ` at ${loading.error.url}` : '';
    const advice = CAUSES.find(([symptom]) => symptom.test(fault ?? ''))?.[1] ?? '';
    throw call.fail('navigation failed', `${fault}${where}. ${advice}`.trim());
  } catch (error) {
    // Until a navigation that hangs is given up, the page that is still there answers nothing.
    if (hasCode(error, 'timeout', 'unknown error') && loading.pending) {
      await call.finish(session.browser.extras.stopLoading(tab.context)).catch(() => {});
    }
    throw error;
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
  const { context } = call.tab;
  return travel(call, waitUntil, () => call.session.bidi.send('browsingContext.traverseHistory', { context, delta }));
}

export const navigation = {
  navigate: ({ url, waitUntil = 'load' }, call) => goTo(call, urlsFor(url, call.cwd), waitUntil),
  back: ({ waitUntil = 'load' }, call) => traverse(call, -1, waitUntil),
  forward: ({ waitUntil = 'load' }, call) => traverse(call, 1, waitUntil),
  reload: ({ waitUntil = 'load' }, call) =>
    travel(call, waitUntil, () =>
      call.session.bidi.send('browsingContext.reload', { context: call.tab.context, wait: 'none' }),
    ),
} satisfies Partial<Handlers>;
