import { resolve } from 'node:path';
import { Channel, type Options, type Result as ResultOf } from './api-object.ts';
import type { Connection } from './connection.ts';
import { Page } from './page.ts';
import { Listeners } from './page-events.ts';

const PREFIX = 'vibium:';

/** The first page, and what belongs to the browser as a whole. */
export class Vibe extends Page {
  readonly #connection: Connection;
  readonly #stop: () => Promise<void>;
  readonly #pages = new Map<string, { page: Page; listeners: Listeners }>();
  #quitting: Promise<void> | undefined;

  /** @internal */
  constructor(connection: Connection, context: string, stop: () => Promise<void>) {
    const channel = new Channel(connection, context, (other) => this.#pageOf(other));
    const listeners = new Listeners(channel);
    super(channel, listeners);
    this.#connection = connection;
    this.#stop = stop;
    this.#pages.set(context, { page: this, listeners });
    connection.onEvent = (method, params) => {
      const isOurs = method.startsWith(PREFIX);
      const target = isOurs ? this.#pages.get(Reflect.get(params, 'context'))?.listeners : listeners;
      void target?.emit(isOurs ? method.slice(PREFIX.length) : method, params);
    };
  }

  /** Opens a page. An isolated one has cookies and storage of its own. */
  async newPage(options?: Options<'newPage'>): Promise<Page> {
    return this.#pageOf((await this.#connection.call('newPage', { ...options })).context);
  }

  /** The open pages, oldest first. */
  async pages(): Promise<Page[]> {
    return (await this.#connection.call('pages', {})).pages.map(({ context }) => this.#pageOf(context));
  }

  /** Starts a trace of every command on every page, with screenshots, the console and the network. */
  async startTracing(options?: Options<'startTracing'>): Promise<void> {
    await this.#connection.call('startTracing', { ...options });
  }

  /** Saves the trace as one HTML file, and with `scriptPath` as a script that repeats it. */
  stopTracing(options: Options<'stopTracing'>): Promise<ResultOf<'stopTracing'>> {
    const [path, scriptPath] = [
      options?.path && resolve(options.path),
      options?.scriptPath && resolve(options.scriptPath),
    ];
    return this.#connection.call('stopTracing', { ...options, path, scriptPath });
  }

  /** Sends a WebDriver BiDi command as it is, and gives its result. */
  send<Result = Record<string, unknown>>(method: string, params: object = {}): Promise<Result> {
    return this.#connection.send(method, params);
  }

  /** Closes the browser, and resolves when it is gone. */
  quit(): Promise<void> {
    this.#quitting ??= (async () => {
      const ended = this.#connection.send('session.end', {}).catch(() => {});
      this.#connection.refuseCalls({ error: 'connection failed', message: 'The browser has been quit.' });
      await Promise.all([ended, this.#stop()]);
    })();
    return this.#quitting;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.quit();
  }

  #pageOf(context: string): Page {
    const known = this.#pages.get(context);
    if (known) return known.page;
    const channel = new Channel(this.#connection, context, (other) => this.#pageOf(other));
    const listeners = new Listeners(channel);
    const page = new Page(channel, listeners);
    this.#pages.set(context, { page, listeners });
    return page;
  }
}
