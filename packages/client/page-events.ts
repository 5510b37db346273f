import type { Channel } from './api-object.ts';
import { writeStderr } from './debug.ts';
import { errorFrom } from './error-codes.ts';
import { Dialog, Download, FileChooser, isAnswered } from './event-objects.ts';
import type { Events } from './generated/commands.ts';
import { ConsoleMessage, pageError, Request, Response } from './network-objects.ts';
import type { Page } from './page.ts';
import { routesOf } from './routes.ts';

/** What a listener of each event is given. */
export interface PageEvents {
  dialog: Dialog;
  popup: Page;
  download: Download;
  filechooser: FileChooser;
  close: Page;
  crash: Page;
  console: ConsoleMessage;
  pageerror: Error;
  request: Request;
  response: Response;
  requestfinished: Request;
  requestfailed: Request;
}

export type Listener<Payload> = (payload: Payload) => unknown;

/** How long a dialog stays open after its listeners have returned without answering it. */
const UNANSWERED_MS = 1000;

const PAYLOADS: { [Name in keyof PageEvents]: (channel: Channel, params: Events[Name]) => PageEvents[Name] } = {
  dialog: (channel, params) => new Dialog(channel, params),
  popup: (channel, { popup }) => channel.pageOf(popup),
  download: (channel, params) => new Download(channel, params),
  filechooser: (channel, params) => new FileChooser(channel, params),
  close: (channel) => channel.pageOf(channel.context),
  crash: (channel) => channel.pageOf(channel.context),
  console: (_, params) => new ConsoleMessage(params),
  pageerror: (_, params) => pageError(params),
  request: (_, { request }) => new Request(request),
  response: (channel, params) => new Response(channel, params),
  requestfinished: (_, { request }) => new Request(request),
  requestfailed: (_, { request, failure }) => new Request(request, failure),
};

export function payloadOf<Name extends keyof PageEvents>(
  channel: Channel,
  name: Name,
  params: unknown,
): PageEvents[Name] {
  return PAYLOADS[name](channel, params as Events[Name]);
}

function isPageEvent(name: string): name is keyof PageEvents {
  return Object.hasOwn(PAYLOADS, name);
}

/** A page's listeners. The binary sends only the events that have one. */
export class Listeners {
  readonly #byName = new Map<string, Map<Listener<never>, { once: boolean }>>();

  constructor(private readonly channel: Channel) {}

  add(name: string, listener: Listener<never>, once: boolean): void {
    if (!isPageEvent(name) && !name.includes('.')) {
      const message = `There is no event "${name}". A page has ${Object.keys(PAYLOADS).join(', ')}.`;
      throw errorFrom({ error: 'invalid argument', message });
    }
    const listeners = this.#byName.get(name) ?? new Map();
    this.#byName.set(name, listeners.set(listener, { once }));
    if (listeners.size === 1) this.#subscribe();
  }

  remove(name: string, listener: Listener<never>): void {
    const listeners = this.#byName.get(name);
    if (!listeners?.delete(listener) || listeners.size > 0) return;
    this.#byName.delete(name);
    this.#subscribe();
  }

  async emit(name: string, params: object): Promise<void> {
    if (name === 'route') return routesOf(this.channel).handle(params as Events['route']);
    const payload = isPageEvent(name) ? payloadOf(this.channel, name, params) : params;
    const calls = [...(this.#byName.get(name) ?? [])].map(async ([listener, { once }]) => {
      if (once) this.remove(name, listener);
      try {
        await listener(payload as never);
      } catch (error) {
        // Nobody awaits a listener, and the page must not hang for its fault.
        writeStderr(`vibium: a ${name} listener threw: ${Object(error).stack ?? error}`);
      }
    });
    await Promise.all(calls);
    if (!(payload instanceof Dialog)) return;
    const answer = (): void => {
      if (!isAnswered(payload)) this.channel.act('dialog', { id: Reflect.get(params, 'id') }).catch(() => {});
    };
    setTimeout(answer, calls.length > 0 ? UNANSWERED_MS : 0).unref();
  }

  #subscribe(): void {
    // Commands are taken in order, so this is in force before the caller's next one.
    this.channel.act('subscribe', { events: [...this.#byName.keys()].filter(isPageEvent) }).catch(() => {});
  }
}
