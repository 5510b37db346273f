import type { Channel, Options, Result } from './api-object.ts';
import { Keyboard, Mouse, Touchscreen } from './devices.ts';
import { type Element, find, findAll, type PendingElement } from './element.ts';
import { PageClosedError } from './errors.ts';
import type { WaitOptions } from './locator.ts';
import { type Listener, type Listeners, type PageEvents, payloadOf } from './page-events.ts';
import { PageRecords } from './page-records.ts';
import { screenshot } from './screenshot.ts';
import { encodeArguments, evaluate, type Script } from './scripting.ts';
import { type Selector, selectorText } from './selector.ts';
import { patternText } from './url-pattern.ts';

/** Where a navigation ended. */
export type Arrival = Result<'navigate'>;

/** Conditions to wait for. All that are given must come to hold. */
export interface Conditions extends Options<'waitFor', 'url' | 'fn' | 'args'> {
  selector?: Selector;
  /** A part of the URL, a pattern in which `*` is anything, or a regular expression. */
  url?: string | RegExp;
  /** JavaScript that must give a truthy value in the page. */
  fn?: Script;
  args?: unknown[];
}

export interface EventOptions extends WaitOptions {
  /** Runs once the wait is in place, such as the click that causes the event. */
  trigger?: () => unknown;
}

type ViewOptions<Name extends 'snapshot' | 'read'> = Options<Name> & { selector?: Selector };

function withSelectorText<Given extends { selector?: Selector }>(
  options: Given,
): Omit<Given, 'selector'> & { selector?: string } {
  return { ...options, selector: options.selector && selectorText(options.selector) };
}

/** A tab or a window. */
export class Page extends PageRecords {
  /** Its browsing context in WebDriver BiDi. */
  readonly context: string;
  readonly keyboard: Keyboard;
  readonly mouse: Mouse;
  readonly touchscreen: Touchscreen;
  readonly #channel: Channel;
  readonly #listeners: Listeners;

  /** @internal */
  constructor(channel: Channel, listeners: Listeners) {
    super(channel);
    this.context = channel.context;
    this.keyboard = new Keyboard(channel);
    this.mouse = new Mouse(channel);
    this.touchscreen = new Touchscreen(channel);
    this.#channel = channel;
    this.#listeners = listeners;
  }

  /** Goes to a URL, a host such as `localhost:3000` or a path, and follows its redirects. An HTTP error is no failure. */
  go(url: string, options?: Options<'navigate', 'url'>): Promise<Arrival> {
    return this.#channel.call('navigate', { url, ...options });
  }

  back(options?: Options<'back'>): Promise<Arrival> {
    return this.#channel.call('back', { ...options });
  }

  forward(options?: Options<'forward'>): Promise<Arrival> {
    return this.#channel.call('forward', { ...options });
  }

  reload(options?: Options<'reload'>): Promise<Arrival> {
    return this.#channel.call('reload', { ...options });
  }

  async url(): Promise<string> {
    return (await this.#channel.call('url', {})).value;
  }

  async title(): Promise<string> {
    return (await this.#channel.call('title', {})).value;
  }

  /** The whole document as HTML. */
  async content(): Promise<string> {
    return (await this.#channel.call('content', {})).value;
  }

  /** Waits for an element to exist. An element's methods can be chained to this without awaiting it. */
  find(selector: Selector, options?: WaitOptions): PendingElement {
    return find(this.#channel, selectorText(selector), options);
  }

  /** The elements that match now. This does not wait for any. */
  findAll(selector: Selector, options?: WaitOptions): Promise<Element[]> {
    return findAll(this.#channel, selectorText(selector), options);
  }

  /** The page's controls, with refs, and its text, as compact lines: under 4,000 tokens unless `budget` says otherwise. */
  async snapshot(options: ViewOptions<'snapshot'> = {}): Promise<string> {
    return (await this.#channel.call('snapshot', withSelectorText(options))).text;
  }

  /** The page or an element as Markdown, main content first, in parts of under 4,000 tokens unless `budget` says otherwise. */
  async read(options: ViewOptions<'read'> = {}): Promise<string> {
    return (await this.#channel.call('read', withSelectorText(options))).text;
  }

  /** Runs an expression, statements, or a function with its arguments, and gives the value. */
  evaluate<Value = unknown, Args extends unknown[] = []>(script: Script<Value, Args>, ...args: Args): Promise<Value> {
    return evaluate(this.#channel, script, args);
  }

  /** Waits for conditions. A string alone is a selector, and a function alone is `fn`. */
  waitFor(what: string | (() => unknown) | Conditions, options?: Conditions): Promise<void> {
    const given = typeof what === 'string' ? { selector: what } : typeof what === 'function' ? { fn: what } : what;
    const { selector, url, fn, args, ...rest }: Conditions = { ...given, ...options };
    return this.#channel.act('waitFor', {
      ...rest,
      selector: selector && selectorText(selector),
      url: url === undefined ? undefined : patternText(url),
      fn: fn?.toString(),
      args: args && encodeArguments(args),
    });
  }

  screenshot(options?: Options<'screenshot'>): Promise<Buffer> {
    return screenshot(this.#channel, { ...options });
  }

  setViewport(size: { width: number; height: number }): Promise<void> {
    return this.#channel.act('setViewport', size);
  }

  /** Listens to an event of the page. On a `Vibe`, a name with a dot is a BiDi event that `send` has subscribed to. */
  on<Name extends keyof PageEvents>(name: Name, listener: Listener<PageEvents[Name]>): this;
  on(name: `${string}.${string}`, listener: Listener<Record<string, unknown>>): this;
  on(name: string, listener: Listener<never>): this {
    this.#listeners.add(name, listener, false);
    return this;
  }

  once<Name extends keyof PageEvents>(name: Name, listener: Listener<PageEvents[Name]>): this {
    this.#listeners.add(name, listener, true);
    return this;
  }

  off(name: string, listener: Listener<never>): this {
    this.#listeners.remove(name, listener);
    return this;
  }

  /** Waits for the next event of a kind. A dialog that comes this way stays open until it is answered. */
  async waitForEvent<Name extends keyof PageEvents>(
    name: Name,
    { trigger, timeout }: EventOptions = {},
  ): Promise<PageEvents[Name]> {
    const event = this.#channel.call('waitForEvent', { event: name, timeout });
    const [{ params }] = await Promise.all([event, (async () => trigger?.())()]);
    return payloadOf(this.#channel, name, params);
  }

  bringToFront(): Promise<void> {
    return this.#channel.act('bringToFront', {});
  }

  /** Closes the page, unless it is closed already. */
  async close(): Promise<void> {
    await this.#channel.act('closePage', {}).catch((error: unknown) => {
      if (!(error instanceof PageClosedError)) throw error;
    });
  }
}
