import { constants } from 'node:os';
import { messageOf } from '#protocol/failure.ts';
import { log } from './log.ts';
import { allWritten } from './output.ts';

const FLUSH_AFTER_SIGNAL_MS = 1000;

const cleanups = new Set<() => Promise<void>>();
const preparations = new Set<() => Promise<void>>();
const signalled = Promise.withResolvers<void>();
let exiting: Promise<never> | undefined;
let drain: (() => Promise<void>) | undefined;

/** Registers work that must be done before the process ends, and returns the way to withdraw it. */
export function beforeExit(cleanup: () => Promise<void>): () => void {
  cleanups.add(cleanup);
  return () => cleanups.delete(cleanup);
}

/** Lets a server finish its work after the first SIGTERM. Any further signal ends it at once. */
export function drainOnTerminate(work: () => Promise<void>): void {
  drain = work;
}

/** Like `beforeExit`, for work that needs a browser, and so comes before the cleanups that close them. */
export function firstAtExit(preparation: () => Promise<void>): () => void {
  preparations.add(preparation);
  return () => preparations.delete(preparation);
}

export function isExiting(): boolean {
  return exiting !== undefined;
}

/** The one way out: closes every browser, and lets the output drain, since `process.exit` would cut it off. */
export function exit(code: number): Promise<never> {
  exiting ??= (async () => {
    if (preparations.size > 0) await Promise.allSettled([...preparations].map((prepare) => prepare()));
    // A browser that was about to start registers its cleanup while the others run.
    while (cleanups.size > 0) {
      const due = [...cleanups];
      cleanups.clear();
      await Promise.allSettled(due.map((cleanup) => cleanup()));
    }
    const isWhole = await Promise.race([
      allWritten(),
      // A reader that has stopped reading must not make us deaf to signals.
      signalled.promise.then(() => Bun.sleep(FLUSH_AFTER_SIGNAL_MS)),
    ]);
    process.exit(code || Number(isWhole === false));
  })();
  return exiting;
}

export function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      const leave = (): void => {
        signalled.resolve();
        void exit(128 + constants.signals[signal]);
      };
      const work = signal === 'SIGTERM' ? drain : undefined;
      drain = undefined;
      if (work) void work().then(leave, leave);
      else leave();
    });
  }
  // The mapper leaves some promises unwatched when a tab closes under it, and one server holds many clients' browsers.
  process.on('unhandledRejection', (reason) => log.debug(`Unhandled rejection: ${messageOf(reason)}`));
  process.on('uncaughtException', (error) => {
    log.error({ stack: error.stack }, messageOf(error));
    void exit(1);
  });
  // A reader that went away, such as `head` or a killed client, is no fault of ours.
  process.stdout.on('error', () => void exit(0));
  process.stderr.on('error', () => {});
}
