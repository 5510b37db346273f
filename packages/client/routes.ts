import { resolve } from 'node:path';
import { ApiObject, type Channel, type Options } from './api-object.ts';
import { writeStderr } from './debug.ts';
import { errorFrom } from './error-codes.ts';
import { BrowserCrashedError, ConnectionError } from './errors.ts';
import type { Events } from './generated/commands.ts';
import { Request } from './network-objects.ts';

export type RouteHandler = (route: Route, request: Request) => unknown;

export interface FulfillOptions extends Pick<Options<'answerRoute'>, 'status' | 'headers' | 'contentType'> {
  body?: string | Uint8Array;
  /** A value to send as JSON. */
  json?: unknown;
  /** A file that holds the body. */
  path?: string;
}

export interface ContinueOptions {
  url?: string;
  method?: string;
  /** All the headers, in place of the request's own. */
  headers?: Record<string, string>;
  postData?: string | Uint8Array;
}

type Answer = Options<'answerRoute', 'held'>;

interface Registered {
  pattern: string;
  handler: RouteHandler;
  left: number;
}

function bodyOf(body: string | Uint8Array | undefined): Pick<Answer, 'text' | 'data'> {
  if (typeof body === 'object' && !(body instanceof Uint8Array)) {
    throw errorFrom({
      error: 'invalid argument',
      message: 'A body is a string or bytes. To send a value, give it as json.',
    });
  }
  return body instanceof Uint8Array ? { data: Buffer.from(body).toString('base64') } : { text: body };
}

/** A request that waits for one answer. */
export class Route extends ApiObject {
  readonly #request: Request;
  readonly #answer: (answer: Answer | 'fallback') => Promise<void>;

  /** @internal */
  constructor(request: Request, answer: (answer: Answer | 'fallback') => Promise<void>) {
    super();
    this.#request = request;
    this.#answer = answer;
  }

  request(): Request {
    return this.#request;
  }

  /** Answers in the server's place. */
  fulfill({ body, json, path, ...rest }: FulfillOptions = {}): Promise<void> {
    const content = json === undefined ? bodyOf(body) : { text: JSON.stringify(json), contentType: 'application/json' };
    return this.#answer({ action: 'fulfill', ...content, file: path && resolve(path), ...rest });
  }

  /** Sends the request on, with changes or without. */
  continue({ postData, ...rest }: ContinueOptions = {}): Promise<void> {
    return this.#answer({ action: 'continue', ...bodyOf(postData), ...rest });
  }

  /** Makes the request fail. */
  abort(): Promise<void> {
    return this.#answer({ action: 'abort' });
  }

  /** Leaves the request to the next route that fits, or else to the server. */
  fallback(): Promise<void> {
    return this.#answer('fallback');
  }
}

/** A page's route handlers. The binary does the matching. */
class Routes {
  readonly #byNumber = new Map<number, Registered>();
  #count = 0;

  constructor(private readonly channel: Channel) {}

  async add(pattern: string, handler: RouteHandler, times = Number.POSITIVE_INFINITY): Promise<void> {
    if (typeof handler !== 'function' || !(times >= 1)) {
      throw errorFrom({ error: 'invalid argument', message: 'A route needs a function, and times of 1 or more.' });
    }
    const route = ++this.#count;
    this.#byNumber.set(route, { pattern, handler, left: times });
    await this.channel.act('route', { url: pattern, route }).catch((error: unknown) => {
      this.#byNumber.delete(route);
      throw error;
    });
  }

  remove(test: (route: Registered) => boolean): Promise<void> {
    const routes = [...this.#byNumber].flatMap(([number, route]) => (test(route) ? number : []));
    for (const number of routes) this.#byNumber.delete(number);
    return this.channel.act('unroute', { routes });
  }

  /** Gives a held request to the first of its routes that is still there. */
  async handle(event: Events['route']): Promise<void> {
    const send = (answer: Answer): Promise<unknown> =>
      this.channel.connection.call('answerRoute', { ...answer, held: event.held }).catch((error: unknown) => {
        // Handlers are seldom awaited, and one that outlives its browser has done nothing wrong.
        if (!(error instanceof ConnectionError || error instanceof BrowserCrashedError)) throw error;
      });
    const [number, ...routes] = event.routes.filter((known) => this.#byNumber.has(known));
    const registered = this.#byNumber.get(number ?? 0);
    if (!registered) return void (await send({ action: 'continue' }).catch(() => {}));
    if (--registered.left < 1) this.remove((route) => route === registered).catch(() => {});
    let isAnswered = false;
    const abort = (): Promise<unknown> => send({ action: 'abort' }).catch(() => {});
    const request = new Request(event.request);
    const route = new Route(request, async (answer) => {
      if (isAnswered) throw errorFrom({ error: 'action failed', message: 'The route has been answered already.' });
      isAnswered = true;
      if (answer === 'fallback') return this.handle({ ...event, routes });
      await send(answer).catch(async (error: unknown) => {
        await abort();
        throw error;
      });
    });
    try {
      await registered.handler(route, request);
    } catch (error) {
      writeStderr(`vibium: the route handler for ${request.url()} threw: ${Object(error).stack ?? error}`);
      // It was meant to stand between the page and the server, so the request does not go on without it.
      if (!isAnswered) await route.abort().catch(() => {});
    }
  }
}

const byChannel = new WeakMap<Channel, Routes>();

export function routesOf(channel: Channel): Routes {
  const routes = byChannel.get(channel) ?? new Routes(channel);
  byChannel.set(channel, routes);
  return routes;
}
