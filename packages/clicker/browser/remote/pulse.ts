import type { Bidi } from '../bidi.ts';

const PULSE_MS = 20_000;
const MOST_MISSED = 3;

/** A machine that loses its power or its network closes no socket, so it is asked now and then. Any answer will do. */
export function watchPulse(bidi: Bidi, gone: AbortSignal, onSilence: () => void): void {
  let missed = 0;
  const heard = (): void => {
    missed = 0;
  };
  const timer = setInterval(() => {
    if (missed++ >= MOST_MISSED) onSilence();
    else bidi.send('session.status', {}).then(heard, heard);
  }, PULSE_MS).unref();
  gone.addEventListener('abort', () => clearInterval(timer));
}
