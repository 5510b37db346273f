import { Failure } from '#protocol/failure.ts';
import { beforeExit } from '../shutdown.ts';

/** Runs work that Ctrl+C ends with a failure, in time for that failure to be printed. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupted = Promise.withResolvers<never>();
  const withdraw = beforeExit(() => {
    interrupted.reject(new Failure('unknown error', 'Interrupted.'));
    controller.abort();
    return new Promise((resolve) => setImmediate(resolve));
  });
  try {
    return await Promise.race([interrupted.promise, work(controller.signal)]);
  } finally {
    withdraw();
  }
}
