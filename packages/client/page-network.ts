import { resolve } from 'node:path';
import { ApiObject, type Channel, type Options, type Result } from './api-object.ts';
import { errorFrom } from './error-codes.ts';
import type { WaitOptions } from './locator.ts';
import { bytesOf, FetchResponse, Request, Response } from './network-objects.ts';
import type { EventOptions } from './page.ts';
import { type RouteHandler, routesOf } from './routes.ts';
import { patternText } from './url-pattern.ts';

/** A part of the URL, a pattern in which `*` is anything, or a regular expression. */
export type UrlPattern = string | RegExp;

export interface FetchOptions extends Options<'fetch', 'url' | 'body' | 'base64' | 'path'> {
  body?: string | Uint8Array;
  /** A value to send as JSON. */
  json?: unknown;
}

type WithPattern<Given> = Omit<Given, 'url'> & { url?: UrlPattern };

const DEFAULT_TIMEOUT_MS = 30_000;

function withPatternText<Given extends { url?: UrlPattern }>(given: Given): Omit<Given, 'url'> & { url?: string } {
  return { ...given, url: given.url && patternText(given.url) };
}

async function waitForNetwork<Found>(
  channel: Channel,
  event: 'request' | 'response',
  wanted: UrlPattern | ((found: Found) => unknown),
  { trigger, timeout = DEFAULT_TIMEOUT_MS }: EventOptions,
  wrap: (result: Result<'waitForNetwork'>) => Found | undefined,
): Promise<Found> {
  const url = typeof wanted === 'function' ? undefined : patternText(wanted);
  const deadline = Date.now() + timeout;
  const search = async (): Promise<Found> => {
    for (let after: number | undefined, left = timeout; ; left = timeout && deadline - Date.now()) {
      if (timeout && left <= 0) {
        throw errorFrom({ error: 'timeout', message: `No ${event} passed the test within ${timeout}ms.` });
      }
      const result = await channel.call('waitForNetwork', { event, url, after, timeout: left });
      const found = wrap(result);
      if (found && (typeof wanted !== 'function' || (await wanted(found)))) return found;
      after = result.cursor;
    }
  };
  const [found] = await Promise.all([search(), (async () => trigger?.())()]);
  return found;
}

/** A page's console and network. */
export class PageNetwork extends ApiObject {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super();
    this.#channel = channel;
  }

  /** Keeps the console and the requests of all pages from now on, for `logs`, `requests` and `saveHar`. */
  async startLogs(): Promise<void> {
    await this.#channel.connection.call('startLogs', {});
  }

  /** Console messages and uncaught errors, oldest first, with repeats folded. */
  logs(options?: Options<'logs'>): Promise<Result<'logs'>> {
    return this.#channel.call('logs', { ...options });
  }

  /** The page's requests, oldest first. */
  requests(options: WithPattern<Options<'requests'>> = {}): Promise<Result<'requests'>> {
    return this.#channel.call('requests', withPatternText(options));
  }

  /** The headers and timing of one of `requests`. */
  requestDetails(id: number): Promise<Result<'request'>> {
    return this.#channel.connection.call('request', { id });
  }

  /** What one of `requests` sent. */
  async requestBody(id: number, options?: WaitOptions): Promise<Buffer> {
    return bytesOf(await this.#channel.connection.call('body', { id, sent: true, ...options }));
  }

  /** What one of `requests` received. */
  async responseBody(id: number, options?: WaitOptions): Promise<Buffer> {
    return bytesOf(await this.#channel.connection.call('body', { id, ...options }));
  }

  /** Saves the page's requests as a HAR 1.2 file. */
  saveHar(
    path: string,
    options: WithPattern<Options<'saveHar', 'path' | 'unmasked'>> = {},
  ): Promise<Result<'saveHar'>> {
    return this.#channel.call('saveHar', { ...withPatternText(options), path: resolve(path) });
  }

  /** Waits for the next request whose URL fits, or that passes a test. */
  waitForRequest(wanted: UrlPattern | ((request: Request) => unknown), options: EventOptions = {}): Promise<Request> {
    return waitForNetwork(this.#channel, 'request', wanted, options, ({ request }) => new Request(request));
  }

  /** Waits for the next response whose URL fits, or that passes a test. */
  waitForResponse(
    wanted: UrlPattern | ((response: Response) => unknown),
    options: EventOptions = {},
  ): Promise<Response> {
    const wrap = ({ request, response }: Result<'waitForNetwork'>): Response | undefined =>
      response && new Response(this.#channel, { request, response });
    return waitForNetwork(this.#channel, 'response', wanted, options, wrap);
  }

  /** Holds each matching request until the handler answers it. The newest route goes first. If it throws, the request fails. */
  route(url: UrlPattern, handler: RouteHandler, options?: { times?: number }): Promise<void> {
    return routesOf(this.#channel).add(patternText(url), handler, options?.times);
  }

  /** Removes the routes of a pattern, or only those with this handler. */
  unroute(url: UrlPattern, handler?: RouteHandler): Promise<void> {
    return routesOf(this.#channel).remove(
      (route) => route.pattern === patternText(url) && route.handler === (handler ?? route.handler),
    );
  }

  unrouteAll(): Promise<void> {
    return routesOf(this.#channel).remove(() => true);
  }

  /** Sends headers with every request of the page, in place of those set before. */
  setExtraHTTPHeaders(headers: Record<string, string>): Promise<void> {
    return this.#channel.act('setExtraHeaders', { headers });
  }

  /** Answers HTTP authentication, or with `null` stops. */
  setHTTPCredentials(credentials: { username: string; password: string; origin?: string } | null): Promise<void> {
    return this.#channel.act('setHttpCredentials', { ...credentials });
  }

  setOffline(offline: boolean): Promise<void> {
    return this.#channel.act('setOffline', { offline });
  }

  /** Slows the page's network down, or with nothing given stops. */
  throttle(options?: Options<'throttle'>): Promise<void> {
    return this.#channel.act('throttle', { ...options });
  }

  /** Makes a request as the page would, with its cookies. An HTTP error is no failure. */
  async fetch(url: string, { body: given, json, ...options }: FetchOptions = {}): Promise<FetchResponse> {
    const body = json === undefined ? given : JSON.stringify(json);
    const result = await this.#channel.call('fetch', {
      url,
      ...options,
      ...(json !== undefined && { headers: { 'content-type': 'application/json', ...options.headers } }),
      ...(body instanceof Uint8Array ? { body: Buffer.from(body).toString('base64'), base64: true } : { body }),
    });
    return new FetchResponse(result, async () => result);
  }
}
