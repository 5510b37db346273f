import type { Protocol } from 'chromium-bidi';
import { type Bidi, SANDBOX } from '../bidi.ts';

type Message = Protocol.ChromiumBidi.Message;
type ContextInfo = Protocol.BrowsingContext.Info;

const CONTEXT_CREATED = 'browsingContext.contextCreated';
const WORLD_CREATED = '{"method":"Runtime.executionContextCreated"';
const REALMS_KEPT = 10_000;

interface Subscription {
  events: string[];
  contexts?: string[];
  userContexts?: string[];
  channel: unknown;
}

function withFrames(info: ContextInfo): ContextInfo[] {
  const frames = (info.children ?? []).flatMap((child) => withFrames({ ...child, parent: info.context }));
  return [{ ...info, children: null }, ...frames];
}

function covers({ contexts = [], userContexts = [] }: Subscription, page: ContextInfo): boolean {
  if (contexts.length > 0) return withFrames(page).some(({ context }) => contexts.includes(context));
  return userContexts.length === 0 || userContexts.includes(page.userContext);
}

/** Makes the mapper look to a client as it would with no engine beside it. */
export class ClientView {
  listener: (message: object) => void = () => {};
  /** The engine's isolated worlds, which are realms too. */
  readonly #hidden = new Set<string>();
  /** The client's subscriptions to new contexts, by their ids. */
  readonly #subscriptions = new Map<string, Subscription>();
  /** What to do when a command of the client succeeds, before the client hears of it. */
  readonly #onSuccess = new Map<number, (result: object) => unknown>();

  constructor(private readonly bidi: Bidi) {}

  /** Learns the engine's realms from CDP, since a client may subscribe to their end without their beginning. */
  noteCdp(message: string): void {
    if (!message.startsWith(WORLD_CREATED)) return;
    const { name, uniqueId } = JSON.parse(message).params.context;
    if (name === SANDBOX) this.#hidden.add(uniqueId);
    const [oldest = ''] = this.#hidden;
    if (this.#hidden.size > REALMS_KEPT) this.#hidden.delete(oldest);
  }

  /** The parameters are read only once the mapper has accepted them. */
  noteCommand(command: { id: number; method: string; params: object }): void {
    const asked = (): Subscription => ({ ...Object(command.params), channel: Reflect.get(command, 'goog:channel') });
    if (command.method === 'session.subscribe') {
      this.#onSuccess.set(command.id, (result) => this.#subscribed(Reflect.get(result, 'subscription'), asked()));
    } else if (command.method === 'session.unsubscribe') {
      this.#onSuccess.set(command.id, () => this.#unsubscribed(asked()));
    }
  }

  deliver(message: Message): void {
    if (message.type === 'event') {
      const isAboutRealm = message.method === 'script.realmCreated' || message.method === 'script.realmDestroyed';
      if (!isAboutRealm || !this.#hidden.has(message.params.realm)) this.listener(message);
      return;
    }
    const onSuccess = this.#onSuccess.get(message.id ?? -1);
    this.#onSuccess.delete(message.id ?? -1);
    if (message.type === 'error') this.listener(message);
    else if (onSuccess) {
      const answer = (): void => this.listener(message);
      void Promise.resolve(onSuccess(message.result)).then(answer, answer);
    } else if ('realms' in message.result) {
      const realms = message.result.realms.filter(({ realm }: Protocol.Script.RealmInfo) => !this.#hidden.has(realm));
      this.listener({ ...message, result: { realms } });
    } else this.listener(message);
  }

  /** BiDi tells a new subscriber of the contexts that exist. The mapper tells only the first, which is the engine. */
  async #subscribed(id: string, subscription: Subscription): Promise<void> {
    const { events, channel } = subscription;
    if (!events.includes(CONTEXT_CREATED) && !events.includes('browsingContext')) return;
    const earlier = [...this.#subscriptions.values()].filter((other) => other.channel === channel);
    this.#subscriptions.set(id, subscription);
    const { contexts } = await this.bidi.send('browsingContext.getTree', {});
    const news = contexts.filter((page) => covers(subscription, page) && !earlier.some((other) => covers(other, page)));
    for (const params of news.flatMap(withFrames)) {
      this.listener({ type: 'event', method: CONTEXT_CREATED, params, 'goog:channel': channel ?? undefined });
    }
  }

  #unsubscribed({ subscriptions, events, channel }: Subscription & { subscriptions?: string[] }): void {
    for (const [id, held] of this.#subscriptions) {
      const isEnded = subscriptions
        ? subscriptions.includes(id)
        : held.channel === channel && !held.contexts && events.some((name) => CONTEXT_CREATED.startsWith(name));
      if (isEnded) this.#subscriptions.delete(id);
    }
  }
}
