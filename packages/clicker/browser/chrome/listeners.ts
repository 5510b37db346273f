import type { Bidi } from '../bidi.ts';

/**
 * Runs an expression in a frame's own world with the console's functions, such as `getEventListeners`, at hand.
 * It resolves once that is sent, since a page runs scripts in the order in which they come.
 * Standard BiDi has no such thing, so in other browsers this does nothing.
 */
export async function evaluateAsConsole(bidi: Bidi, context: string, expression: string): Promise<void> {
  try {
    const [{ session }, { realms }] = await Promise.all([
      bidi.send('goog:cdp.getSession', { context }),
      bidi.send('script.getRealms', { context, type: 'window' }),
    ]);
    const realm = realms.find((info) => !('sandbox' in info && info.sandbox))?.realm;
    if (realm === undefined) return;
    const { executionContextId: contextId } = await bidi.send('goog:cdp.resolveRealm', { realm });
    const params = { expression, contextId, includeCommandLineAPI: true, silent: true };
    bidi.send('goog:cdp.sendCommand', { session, method: 'Runtime.evaluate', params }).catch(() => {});
  } catch {
    // The document may be gone too, which the caller's next step finds out.
  }
}
