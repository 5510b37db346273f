import type { Bidi } from '../bidi.ts';

/** Firefox holds a page back while it asks for a password. Declining gives the server's 401 page, as in Chrome. */
export async function declinePasswordPrompts(bidi: Bidi): Promise<void> {
  bidi.on('network.authRequired', ({ isBlocked, intercepts = [], request: { request } }) => {
    // Whoever else intercepts it has a password to give.
    if (!isBlocked || intercepts.length > 1) return;
    bidi.send('network.continueWithAuth', { request, action: 'cancel' }).catch(() => {});
  });
  await bidi.send('session.subscribe', { events: ['network.authRequired'] });
  await bidi.send('network.addIntercept', { phases: ['authRequired'] });
}
