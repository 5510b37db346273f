import type { LaunchOptions } from '#protocol/launch.ts';
import type { Browser } from '../browser/browser.ts';
import { startNetwork } from './network/start.ts';
import { closeOnLocalPages } from './safety/local-pages.ts';
import { watchRequests } from './safety/requests.ts';
import type { Safety } from './safety/safety.ts';
import { Session, type SessionOptions } from './session.ts';
import { startState } from './state/start.ts';

/** Starts the engine on a browser, with every limit and setting in force before the first command. Each door begins here. */
export async function startSession(
  browser: Browser,
  launch: LaunchOptions,
  safety: Safety,
  options: SessionOptions,
): Promise<Session> {
  const session = await Session.start(browser, options);
  safety.guard(session);
  if (safety.folders?.isRemote) closeOnLocalPages(session);
  if (safety.originFault) await watchRequests(session);
  await startNetwork(session, launch);
  await startState(session, launch);
  return session;
}
