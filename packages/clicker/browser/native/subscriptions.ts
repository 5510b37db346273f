import type { Protocol } from 'chromium-bidi';

type ContextInfo = Protocol.BrowsingContext.Info;

export interface Subscription {
  events: string[];
  contexts?: string[];
  userContexts?: string[];
}

export const CONTEXT_CREATED = 'browsingContext.contextCreated';

function names({ events }: Subscription, method: string): boolean {
  return events.some((name) => method === name || method.startsWith(`${name}.`));
}

/**
 * What a client has subscribed to. A browser has one list of subscriptions for a session, the engine's among them,
 * and does not say for which of them it sends an event.
 */
export class Subscriptions {
  readonly held = new Map<string, Subscription>();
  /** The page and the user context of each context. */
  readonly #places = new Map<string, { page: string; userContext: string }>();

  learn({ context, parent, userContext, children }: ContextInfo): void {
    this.#places.set(context, { page: this.#pageOf(parent ?? context), userContext });
    for (const child of children ?? []) this.learn({ ...child, parent: context });
  }

  forget({ context, children }: ContextInfo): void {
    this.#places.delete(context);
    for (const child of children ?? []) this.forget(child);
  }

  #pageOf(context: string): string {
    return this.#places.get(context)?.page ?? context;
  }

  covers(subscription: Subscription, method: string, context: string | undefined): boolean {
    const { contexts = [], userContexts = [] } = subscription;
    if (!names(subscription, method)) return false;
    if (context === undefined) return true;
    if (contexts.length > 0) return contexts.some((each) => this.#pageOf(each) === this.#pageOf(context));
    return userContexts.length === 0 || userContexts.includes(this.#places.get(context)?.userContext ?? '');
  }

  wants(method: string, context: string | undefined): boolean {
    return [...this.held.values()].some((subscription) => this.covers(subscription, method, context));
  }

  /** Ends subscriptions, and says whether there were such. The browser is not told, since the engine may need the events. */
  endByName(events: string[]): boolean {
    const global = [...this.held.values()].filter(({ contexts, userContexts }) => !contexts && !userContexts);
    const isEnded = (held: string): boolean => names({ events }, held);
    if (!events.every((name) => global.some((each) => each.events.some((held) => names({ events: [name] }, held))))) {
      return false;
    }
    for (const subscription of global) subscription.events = subscription.events.filter((held) => !isEnded(held));
    return true;
  }
}
