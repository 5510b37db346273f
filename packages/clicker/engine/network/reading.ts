import { setTimeout as sleep } from 'node:timers/promises';
import type { Params } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import { type HeaderMap, type LogEntry, logLevel, type RequestSummary } from '#protocol/traffic.ts';
import { logLine, requestLine } from '#protocol/traffic-text.ts';
import type { Call } from '../call.ts';
import type { Handlers } from '../handler.ts';
import { safetyOf } from '../safety/safety.ts';
import { urlMatcher } from '../url-pattern.ts';
import { tokensOf } from '../view/tokens.ts';
import { asBody, receivedBody, saveBody, sentBody } from './bodies.ts';
import { type ConsoleEntry, likeness } from './console-log.ts';
import { masked } from './headers.ts';
import { logsOf } from './logs.ts';
import { LARGEST_BODY_BYTES, type RequestEntry } from './request-log.ts';

const AGENT_TOKENS = 3000;
const BODY_POLL_MS = 100;
const NAMED_TYPES = /^(document|stylesheet|script|image|font|media|fetch|xhr)$/;
const NOT_STARTED = 'nothing has been kept. Call startLogs before the page does what you want to see.';

/** The end of a list. With no limit, an agent gets what fits in a reply. */
function latest<Item>(call: Call, items: Item[], limit: number | undefined, line: (item: Item) => string): Item[] {
  if (limit !== undefined || !call.session.options.isAgent) return items.slice(-(limit ?? items.length));
  let spent = 0;
  const firstTooMany = items.findLastIndex((item) => {
    spent += tokensOf(line(item)) + 1;
    return spent > AGENT_TOKENS;
  });
  return items.slice(Math.min(firstTooMany + 1, items.length - 1));
}

/** A filter sees what its caller would, or it could be used to guess a secret. */
function visible(call: Call, text: string): string {
  return safetyOf(call.session)?.scrubber.text(text) ?? text;
}

/** Each message once, where it came last. */
function folded(entries: ConsoleEntry[]): LogEntry[] {
  const byLikeness = new Map<string, LogEntry>();
  for (const { page: _page, order: _order, isSeen: _isSeen, ...entry } of entries) {
    const key = likeness(entry);
    const count = entry.count + (byLikeness.get(key)?.count ?? 0);
    byLikeness.delete(key);
    byLikeness.set(key, { ...entry, count });
  }
  return [...byLikeness.values()];
}

function summaryOf({ request, response, failure, startedAt, endedAt, size }: RequestEntry): RequestSummary {
  const { id, url, method, type } = request;
  const duration = endedAt === undefined ? undefined : Math.round(endedAt - startedAt);
  return { id, url, method, type, time: startedAt, status: response?.status, failure, duration, size };
}

function hasStatus({ response, failure }: RequestEntry, wanted: string): boolean {
  if (wanted === 'failed') return failure !== undefined || (response?.status ?? 0) >= 400;
  if (wanted === 'pending') return !response && failure === undefined;
  return String(response?.status).startsWith(wanted.replace('xx', ''));
}

/** The requests of the call's page that fit, with those of workers, which belong to no page. */
export function matchingRequests(call: Call, { url, method, status, type }: Params<'requests'>): RequestEntry[] {
  const { network } = logsOf(call.session);
  if (!network.isOn) throw call.fail('action failed', NOT_STARTED);
  const fitsUrl = urlMatcher(url ?? '');
  return network.entries().filter((entry) => {
    const { request, page = call.tab.context } = entry;
    return (
      page === call.tab.context &&
      (url === undefined || fitsUrl(visible(call, request.url))) &&
      (method === undefined || method.toUpperCase() === request.method.toUpperCase()) &&
      (status === undefined || hasStatus(entry, String(status))) &&
      (type === undefined || type === (NAMED_TYPES.test(request.type) ? request.type : 'other'))
    );
  });
}

export function headerMask(call: Call, unmasked: boolean | undefined): (headers: HeaderMap) => HeaderMap {
  return call.session.options.isAgent && !unmasked ? masked : (headers) => headers;
}

function entryWithId(call: Call, id: number): RequestEntry {
  const { network } = logsOf(call.session);
  if (!network.isOn) throw call.fail('action failed', NOT_STARTED);
  const entry = network.entries().find(({ request }) => request.id === id);
  if (entry) return entry;
  const wasDropped = id >= 1 && id <= network.dropped;
  throw call.fail(
    'invalid argument',
    wasDropped ? 'it was dropped for newer ones.' : 'there is none. List the requests.',
  );
}

async function awaitedBody(call: Call, entry: RequestEntry): Promise<Buffer | undefined> {
  call.note('it has not come to its end.');
  for (;;) {
    const hadEnded = entry.endedAt !== undefined;
    const bytes = await call.wait(receivedBody(call.session, entry));
    if (bytes) return bytes;
    if (entry.failure !== undefined) throw call.fail('action failed', `the request failed with ${entry.failure}.`);
    if (hadEnded) return undefined;
    await call.wait(sleep(BODY_POLL_MS));
  }
}

/** Questions about what the console and the network did. */
export const reading = {
  startLogs: async (_, call) => {
    await call.finish(logsOf(call.session).start());
    return {};
  },
  logs: ({ level = 'debug', query, new: onlyNew, limit }, call) => {
    call.goal = 'read the console';
    const log = logsOf(call.session).console;
    if (!log.isOn) throw call.fail('action failed', NOT_STARTED);
    const levels = logLevel.options.slice(0, logLevel.options.indexOf(level) + 1);
    const matches = log
      .entries()
      .filter(
        ({ page = call.tab.context, isSeen, level, text }) =>
          page === call.tab.context &&
          !(onlyNew && isSeen) &&
          levels.includes(level) &&
          (query === undefined || visible(call, text).toLowerCase().includes(query.toLowerCase())),
      );
    const all = folded(matches);
    for (const entry of matches) entry.isSeen = true;
    const entries = latest(call, all, limit, logLine);
    return { entries, omitted: all.length - entries.length, dropped: log.dropped };
  },
  requests: (params, call) => {
    call.goal = 'list the requests';
    const all = matchingRequests(call, params).map(summaryOf);
    const requests = latest(call, all, params.limit, requestLine);
    return { requests, omitted: all.length - requests.length, dropped: logsOf(call.session).network.dropped };
  },
  request: ({ id, unmasked }, call) => {
    call.goal = `show request ${id}`;
    const entry = entryWithId(call, id);
    const { request, response, timing } = entry;
    const mask = headerMask(call, unmasked);
    return {
      ...summaryOf(entry),
      headers: mask(request.headers),
      response: response && { ...response, headers: mask(response.headers) },
      timing,
    };
  },
  body: async ({ id, sent, path }, call) => {
    call.goal = `read the body of request ${id}`;
    const entry = entryWithId(call, id);
    const bytes = await (sent ? call.wait(sentBody(call.session, entry)) : awaitedBody(call, entry));
    if (!bytes) {
      const most = `${LARGEST_BODY_BYTES / 2 ** 20} MiB`;
      throw call.fail('action failed', `the browser has not kept it. It may be over ${most}, or its page may be gone.`);
    }
    return path === undefined ? asBody(call.session, bytes) : saveBody(call, bytes, path);
  },
  waitForNetwork: async ({ event, url, after }, call) => {
    const { tab, session } = call;
    const { network } = logsOf(session);
    const fits = urlMatcher(url ?? '');
    call.goal = `see a ${event}${url === undefined ? '' : ` for ${quote(url, 200)}`}`;
    call.note('none came.');
    let since = after ?? network.news;
    let found: RequestEntry | undefined;
    const place = (entry: RequestEntry): number => entry.order[event] ?? 0;
    const look = (): boolean => {
      if (found || since === network.news) return found !== undefined;
      const news = network.entries().filter((entry) => entry.page === tab.context && place(entry) > since);
      found = news.sort((a, b) => place(a) - place(b)).find(({ request }) => fits(request.url));
      since = network.news;
      const last = news.at(-1);
      if (last) call.note(`none came. The last was for ${quote(last.request.url, 200)}.`);
      return found !== undefined;
    };
    await Promise.all([network.start(), tab.until(call, look)]);
    if (!found) throw call.timedOut();
    return { request: found.request, response: found.response, cursor: place(found) };
  },
} satisfies Partial<Handlers>;
