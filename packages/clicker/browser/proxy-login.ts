import type { Browser } from './browser.ts';
import { targetsOf } from './chrome/targets.ts';

const TRIES_REMEMBERED = 1000;

/**
 * Gives a proxy its password, and no one else. BiDi does not tell a proxy's challenge from a site's, so the challenges
 * are read from CDP.
 */
export async function logInToProxy(browser: Browser, username: string, password: string): Promise<void> {
  const { bidi } = browser;
  const { cdpSession } = targetsOf(browser, 'A proxy’s password');
  const tried = new Set<string>();
  /** The latest challenge, if no other intercept holds it. Its BiDi event comes just before its CDP event. */
  let unclaimed: string | undefined;
  bidi.on('network.authRequired', ({ intercepts = [], request }) => {
    unclaimed = intercepts.length === 1 ? request.request : undefined;
  });
  bidi.on('goog:cdp.Fetch.authRequired', ({ session, params }) => {
    const { requestId, authChallenge } = Object(params);
    if (authChallenge.source !== 'Proxy') {
      if (unclaimed) bidi.send('network.continueWithAuth', { request: unclaimed, action: 'cancel' }).catch(() => {});
      return;
    }
    // A wrong password would be tried for ever.
    const response = tried.has(requestId) ? 'CancelAuth' : 'ProvideCredentials';
    const [oldest = ''] = tried.add(requestId);
    if (tried.size > TRIES_REMEMBERED) tried.delete(oldest);
    cdpSession(session)
      .sendCommand('Fetch.continueWithAuth', { requestId, authChallengeResponse: { response, username, password } })
      .catch(() => {});
  });
  await bidi.send('session.subscribe', { events: ['network.authRequired', 'goog:cdp.Fetch.authRequired'] });
  await bidi.send('network.addIntercept', { phases: ['authRequired'] });
}
