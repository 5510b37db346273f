import type { Protocol } from 'chromium-bidi';
import { isErrorCode } from '#protocol/errors.ts';
import { Failure } from '#protocol/failure.ts';

type Command = Protocol.ChromiumBidi.Command;
type Event = Protocol.ChromiumBidi.Event;
type Method = Command['method'];
export type EventName = Event['method'];
export type EventParams<Name extends EventName> = Extract<Event, { method: Name }>['params'];

/** The same type with plain strings in place of chromium-bidi's enums, which would have to be loaded to be used. */
type Plain<T> = T extends string ? `${T}` : T extends object ? { [Key in keyof T]: Plain<T[Key]> } : T;
export type CommandParams<Name extends Method> = Plain<Extract<Command, { method: Name }>['params']>;

/** What each command answers. A module that sends other commands adds them here by `declare module`. */
export interface Results {
  'browser.createUserContext': Protocol.Browser.CreateUserContextResult;
  'browsingContext.captureScreenshot': Protocol.BrowsingContext.CaptureScreenshotResult;
  'browsingContext.create': Protocol.BrowsingContext.CreateResult;
  'browsingContext.getTree': Protocol.BrowsingContext.GetTreeResult;
  'browsingContext.navigate': Protocol.BrowsingContext.NavigateResult;
  'goog:cdp.getSession': Protocol.Cdp.GetSessionResult;
  'goog:cdp.resolveRealm': Protocol.Cdp.ResolveRealmResult;
  'goog:cdp.sendCommand': Protocol.Cdp.SendCommandResult;
  'script.getRealms': Protocol.Script.GetRealmsResult;
  'script.callFunction': Protocol.Script.EvaluateResult;
  'session.new': Protocol.Session.NewResult;
  'session.status': Protocol.Session.StatusResult;
}

type ResultOf<Name extends Method> = Name extends keyof Results ? Results[Name] : object;

/** The isolated world in which the engine's code runs. */
export const SANDBOX = 'vibium:engine';

/** The engine's side of a BiDi session: commands typed by their method, and events by their name. */
export class Bidi {
  #nextId = 1;
  readonly #pending = new Map<number, { resolve(result: unknown): void; reject(error: Failure): void }>();
  readonly #listeners = new Map<string, Set<(params: never) => void>>();

  constructor(
    private readonly write: (command: { id: number; method: string; params: object }) => void,
    private readonly gone: AbortSignal,
  ) {
    gone.addEventListener('abort', () => {
      for (const { reject } of this.#pending.values()) reject(gone.reason);
      this.#pending.clear();
    });
  }

  send<Name extends Method>(method: Name, params: CommandParams<Name>): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      this.gone.throwIfAborted();
      const id = this.#nextId++;
      this.#pending.set(id, { resolve, reject });
      this.write({ id, method, params });
    });
  }

  /** Listens to an event that the session is subscribed to. Returns the way to stop. */
  on<Name extends EventName>(name: Name, listener: (params: EventParams<Name>) => void): () => void {
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => listeners.delete(listener);
  }

  receive(message: Protocol.ChromiumBidi.Message): void {
    if (message.type === 'event') {
      for (const listener of this.#listeners.get(message.method) ?? []) listener(message.params as never);
      return;
    }
    const id = message.id ?? 0;
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    if (message.type === 'success') pending?.resolve(message.result);
    else pending?.reject(new Failure(isErrorCode(message.error) ? message.error : 'unknown error', message.message));
  }
}
