import type { Browser } from '../browser/browser.ts';
import { watchRequests } from './safety/requests.ts';
import type { Safety } from './safety/safety.ts';
import { Session, type SessionOptions } from './session.ts';

/** Starts the engine on a browser, with every limit in force before the first command. Each door begins here. */
export async function startSession(browser: Browser, safety: Safety, options: SessionOptions): Promise<Session> {
  const session = await Session.start(browser, options);
  safety.guard(session);
  if (safety.originFault) await watchRequests(session, safety);
  return session;
}
