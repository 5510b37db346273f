import type { ApiObject } from '../api-object.ts';
import type { ConnectOptions, LaunchOptions } from '../browser.ts';
import type { Element } from '../element.ts';
import type { PageNode } from '../locator.ts';
import type { Request } from '../network-objects.ts';
import type { EventOptions, Page } from '../page.ts';
import type { Listener, PageEvents } from '../page-events.ts';
import type { UrlPattern } from '../page-network.ts';
import type { Route } from '../routes.ts';
import type { Script } from '../scripting.ts';
import type { Vibe } from '../vibe.ts';
import { Bridge } from './bridge.ts';
import { ROOT } from './messages.ts';

type SyncValue<Value> = Value extends Vibe
  ? VibeSync
  : Value extends Page
    ? PageSync
    : Value extends Element
      ? ElementSync
      : Value extends ApiObject
        ? Sync<Value>
        : Value extends (infer Item extends ApiObject)[]
          ? SyncValue<Item>[]
          : Value;

type SyncArgument<Argument> = Argument extends (object: infer Given extends ApiObject) => unknown
  ? (object: SyncValue<Given>) => unknown
  : Argument;

/** An object of the async API, with no promises. */
export type Sync<Async> = {
  [Key in keyof Async & string]: Async[Key] extends (...args: infer Args) => infer Returned
    ? (...args: { [Index in keyof Args]: SyncArgument<Args[Index]> }) => SyncValue<Awaited<Returned>>
    : SyncValue<Async[Key]>;
};

type SyncRouteHandler = (route: Sync<Route>, request: Sync<Request>) => unknown;

/** A mapped type loses type parameters and the arguments of handlers, so the methods that have them are spelled out. */
interface GenericPageMethods {
  evaluate<Value = unknown, Args extends unknown[] = []>(script: Script<Value, Args>, ...args: Args): Value;
  on<Name extends keyof PageEvents>(name: Name, listener: Listener<SyncValue<PageEvents[Name]>>): this;
  on(name: `${string}.${string}`, listener: Listener<Record<string, unknown>>): this;
  once<Name extends keyof PageEvents>(name: Name, listener: Listener<SyncValue<PageEvents[Name]>>): this;
  waitForEvent<Name extends keyof PageEvents>(name: Name, options?: EventOptions): SyncValue<PageEvents[Name]>;
  route(url: UrlPattern, handler: SyncRouteHandler, options?: { times?: number }): void;
  unroute(url: UrlPattern, handler?: SyncRouteHandler): void;
}

export interface ElementSync extends Sync<Omit<Element, 'evaluate'>> {
  evaluate<Value = unknown, Args extends unknown[] = []>(
    script: Script<Value, [element: PageNode, ...Args]>,
    ...args: Args
  ): Value;
}

export interface PageSync extends Sync<Omit<Page, keyof GenericPageMethods>>, GenericPageMethods {}

export interface VibeSync extends Sync<Omit<Vibe, keyof GenericPageMethods | 'send'>>, GenericPageMethods, Disposable {
  send<Result = Record<string, unknown>>(method: string, params?: object): Result;
}

let bridge: Bridge | undefined;

function open(method: string, args: unknown[]): VibeSync {
  if (!bridge || bridge.isDead) bridge = new Bridge();
  return bridge.call(ROOT, method, args) as VibeSync;
}

/** `browser` with no promises: each call blocks until it is done. */
export const browserSync = {
  launch: (options?: LaunchOptions): VibeSync => open('launch', [options]),
  connect: (url: string, options?: ConnectOptions): VibeSync => open('connect', [url, options]),
};
