import { type Bidi, SANDBOX } from '../bidi.ts';

const NOTE = `() => window.navigation?.addEventListener?.('navigate', (event) => {
  globalThis[Symbol.for('vibium:departure')] = event;
})`;

/** A page may redirect itself before the engine's code is in it, and Firefox reports that late. This leaves a note. */
export async function noteDepartures(bidi: Bidi): Promise<void> {
  await bidi.send('script.addPreloadScript', { functionDeclaration: NOTE, sandbox: SANDBOX });
}
