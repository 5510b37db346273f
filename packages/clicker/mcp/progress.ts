import type { ProgressToken, ServerNotification } from '@modelcontextprotocol/sdk/types.js';

const BEAT_MS = 1000;

/** Tells the client that its calls are still alive, so that it neither gives up on them nor leaves its user guessing. */
export class Progress {
  readonly #calls = new Set<(message: string) => void>();

  /** Reports on one call, if it asked for that, until it is disposed. */
  follow(
    progressToken: ProgressToken | undefined,
    send: (notification: ServerNotification) => Promise<void>,
  ): Disposable | undefined {
    if (progressToken === undefined) return undefined;
    const startedAt = performance.now();
    let progress = 0;
    const tell = (message: string): void => {
      timer.refresh();
      send({ method: 'notifications/progress', params: { progressToken, progress: ++progress, message } }).catch(
        () => {},
      );
    };
    const timer = setInterval(
      () => tell(`Still working, after ${Math.round((performance.now() - startedAt) / 1000)}s`),
      BEAT_MS,
    );
    this.#calls.add(tell);
    return {
      [Symbol.dispose]: () => {
        clearInterval(timer);
        this.#calls.delete(tell);
      },
    };
  }

  /** Passes on news that concerns every call, such as that of the browser's download. */
  tell(message: string): void {
    for (const tell of this.#calls) tell(message);
  }
}
