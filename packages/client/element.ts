import type { Channel, Result } from './api-object.ts';
import { callSite } from './error-codes.ts';
import { Locator, type WaitOptions } from './locator.ts';
import { type Selector, selectorText } from './selector.ts';

/** The element as it was when it was found. */
export type ElementInfo = Omit<Result<'find'>, 'ref'>;

/** What `find` returns: await it for the element, or call an element's method on it right away. */
export type PendingElement = Promise<Element> & Omit<Element, 'info' | 'ref'>;

export class Scope extends Locator {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel, selector: string, timeout?: number) {
    super(channel, selector, timeout);
    this.#channel = channel;
  }

  /** Waits for an element inside this one, or inside its document if this is a frame. */
  find(selector: Selector, options?: WaitOptions): PendingElement {
    return find(this.#channel, `${this.selector} >> ${selectorText(selector)}`, options);
  }

  /** The elements inside this one that match now. */
  findAll(selector: Selector, options?: WaitOptions): Promise<Element[]> {
    return findAll(this.#channel, `${this.selector} >> ${selectorText(selector)}`, options);
  }
}

/** An element of a page. It keeps its selector and finds its node again at each call, so it survives a re-render. */
export class Element extends Scope {
  readonly info: ElementInfo;
  /** A selector for the very node that was found, such as `@e12`. */
  readonly ref: string;

  /** @internal */
  constructor(channel: Channel, selector: string, { ref, ...info }: Result<'find'>) {
    super(channel, selector);
    this.info = info;
    this.ref = ref;
  }
}

const METHODS = [Locator, Scope]
  .flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))
  .filter((name) => name !== 'constructor');

/** A promise whose work starts in a moment, unless a method that is chained to it makes that work needless. */
class Finding extends Promise<Element> {
  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  start = (): void => {};

  // biome-ignore lint/suspicious/noThenProperty: it is a promise, and awaiting it must start its work
  override then<A = Element, B = never>(
    onFound?: ((element: Element) => A | PromiseLike<A>) | null,
    onFailed?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.start();
    return super.then(onFound, onFailed);
  }
}

export function find(channel: Channel, selector: string, options: WaitOptions = {}): PendingElement {
  const site = callSite();
  let isWanted = true;
  let settle: (element: Promise<Element>) => void = () => {};
  const finding = new Finding((resolve) => {
    settle = resolve;
  });
  finding.start = () => {
    finding.start = () => {};
    settle(channel.call('find', { selector, ...options }, site).then((found) => new Element(channel, selector, found)));
  };
  queueMicrotask(() => isWanted && finding.start());

  const scope = new Scope(channel, selector, options.timeout);
  const chained = METHODS.map((name) => [
    name,
    (...args: unknown[]): unknown => {
      isWanted = false;
      return Reflect.get(scope, name).apply(scope, args);
    },
  ]);
  return Object.assign(finding, { selector }, Object.fromEntries(chained));
}

export async function findAll(channel: Channel, selector: string, options?: WaitOptions): Promise<Element[]> {
  const { elements } = await channel.call('findAll', { selector, ...options });
  // A position would come to mean another element as the list changes, and a ref never does.
  return elements.map((found) => new Element(channel, found.ref, found));
}
