import { interceptorOf } from '../network/interceptor.ts';
import type { Session } from '../session.ts';

const watched = new WeakSet<Session>();

/** The latest navigation that a limit stopped. */
export function latestBlock(session: Session): { fault: string } | undefined {
  return watched.has(session) ? interceptorOf(session).block : undefined;
}

/** From now on, holds every request of the browser until it is known to be allowed. */
export function watchRequests(session: Session): Promise<void> {
  watched.add(session);
  return interceptorOf(session).guard();
}
