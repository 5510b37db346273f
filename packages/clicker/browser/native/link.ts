import type { Protocol } from 'chromium-bidi';
import { z } from 'zod';
import { Bidi, SANDBOX } from '../bidi.ts';
import type { RawChannel } from '../browser.ts';
import type { FirefoxDialect } from '../firefox/dialect.ts';
import { CONTEXT_CREATED, type Subscription, Subscriptions } from './subscriptions.ts';

type Message = Protocol.ChromiumBidi.Message;
type Answer = Exclude<Message, { type: 'event' }>;
type ContextInfo = Protocol.BrowsingContext.Info;
type Command = { id: number; method: string; params: object };

const byName = z.strictObject({ events: z.array(z.string()).min(1) });

function withFrames(info: ContextInfo): ContextInfo[] {
  const frames = (info.children ?? []).flatMap((child) => withFrames({ ...child, parent: info.context }));
  return [{ ...info, children: null }, ...frames];
}

function parsed(data: unknown): Message | undefined {
  try {
    return Object(JSON.parse(String(data)));
  } catch {
    return undefined;
  }
}

/** One BiDi WebSocket, shared by the engine and a client so that neither sees the other's traffic. */
export class Link {
  readonly bidi: Bidi;
  readonly raw: RawChannel;
  /** Answers the engine's `session.new`, for a session that has begun already. */
  begun: ((params: object) => Promise<object>) | undefined;
  /** What to call the browser when it lacks a command. */
  title = 'this browser';
  dialect: FirefoxDialect | undefined;
  #nextId = 1;
  readonly #waiting = new Map<number, (answer: Answer) => void>();
  readonly #subscriptions = new Subscriptions();
  /** The realms of the engine's isolated worlds. */
  readonly #hidden = new Set<string>();
  #toClient: (message: object) => void = () => {};

  constructor(
    private readonly socket: WebSocket,
    gone: AbortSignal,
  ) {
    this.bidi = new Bidi((command) => this.#fromEngine(command), gone);
    this.raw = {
      send: (command) => this.#fromClient(command),
      onMessage: (listener) => {
        this.#toClient = listener;
      },
    };
    socket.addEventListener('message', ({ data }) => this.#receive(parsed(data)));
  }

  #send(command: Command, onAnswer: (answer: Answer) => void): void {
    const id = this.#nextId++;
    this.#waiting.set(id, (answer) => onAnswer({ ...answer, id: command.id }));
    this.socket.send(JSON.stringify({ ...command, id }));
  }

  #fromEngine(command: Command): void {
    const { id, method, params } = command;
    const answer = (message: object): void => this.bidi.receive(Object({ id, ...message }));
    if (method === 'session.new' && this.begun) {
      this.begun(params).then(
        (result) => answer({ type: 'success', result }),
        ({ code, message }) => answer({ type: 'error', error: code, message }),
      );
      return;
    }
    this.#send(command, (reply) => {
      // Whoever sends a vendor's command expects that it may be unknown, and has better words for it.
      const isLacking = reply.type === 'error' && reply.error === 'unknown command' && !method.includes(':');
      if (isLacking) {
        answer({
          type: 'error',
          error: 'unsupported operation',
          message: `${method} is not supported by ${this.title}.`,
        });
      } else answer(this.dialect?.answer(method, reply) ?? reply);
    });
  }

  #fromClient(command: Command): void {
    const { id, method, params } = command;
    const named = method === 'session.unsubscribe' ? byName.safeParse(params).data : undefined;
    if (named) {
      const fault = { type: 'error', id, error: 'invalid argument', message: 'There is no such subscription.' };
      this.#toClient(this.#subscriptions.endByName(named.events) ? { type: 'success', id, result: {} } : fault);
      return;
    }
    this.#send(command, (answer) => {
      const pass = (): void => this.#toClient(answer);
      if (answer.type === 'error') return pass();
      const { result } = answer;
      if (method === 'session.subscribe') {
        return void this.#subscribed(Reflect.get(result, 'subscription'), Object(params)).then(pass, pass);
      }
      if (method === 'session.unsubscribe') {
        for (const ended of Reflect.get(params, 'subscriptions') ?? []) this.#subscriptions.held.delete(ended);
      }
      if (!('realms' in result)) return pass();
      const realms = result.realms.filter((realm: object) => Reflect.get(realm, 'sandbox') !== SANDBOX);
      this.#toClient({ ...answer, result: { realms } });
    });
  }

  /** BiDi tells a new subscriber of the contexts that exist, but the browser has told the engine already. */
  async #subscribed(id: string, subscription: Subscription): Promise<void> {
    const all = this.#subscriptions;
    const earlier = [...all.held.values()];
    all.held.set(id, subscription);
    if (!all.covers(subscription, CONTEXT_CREATED, undefined)) return;
    const { contexts } = await this.bidi.send('browsingContext.getTree', {});
    for (const params of contexts.flatMap(withFrames)) {
      const covers = (each: Subscription): boolean => all.covers(each, CONTEXT_CREATED, params.context);
      if (covers(subscription) && !earlier.some(covers))
        this.#toClient({ type: 'event', method: CONTEXT_CREATED, params });
    }
  }

  #receive(message: Message | undefined): void {
    if (!message) return;
    if (message.type !== 'event') {
      const id = message.id ?? 0;
      this.#waiting.get(id)?.(message);
      this.#waiting.delete(id);
      return;
    }
    const { context, source, sandbox, realm } = Object(message.params);
    if (message.method === 'browsingContext.contextCreated') this.#subscriptions.learn(message.params);
    if (message.method === 'script.realmCreated' && sandbox === SANDBOX) this.#hidden.add(realm);
    const isHidden = message.method === 'script.realmDestroyed' ? this.#hidden.delete(realm) : sandbox === SANDBOX;
    for (const event of this.dialect?.events(message) ?? [message]) this.bidi.receive(Object(event));
    if (!isHidden && this.#subscriptions.wants(message.method, context ?? source?.context)) this.#toClient(message);
    if (message.method === 'browsingContext.contextDestroyed') this.#subscriptions.forget(message.params);
  }
}
