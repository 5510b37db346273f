import { constants } from 'node:os';

const cleanups = new Set<() => Promise<void>>();
let exiting: Promise<never> | undefined;

/** Registers work that must be done before the process ends, and returns the way to withdraw it. */
export function beforeExit(cleanup: () => Promise<void>): () => void {
  cleanups.add(cleanup);
  return () => cleanups.delete(cleanup);
}

export function isExiting(): boolean {
  return exiting !== undefined;
}

function flush(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write('', resolve));
}

/** The one way out: closes every browser, and lets the output drain, since `process.exit` would cut it off. */
export function exit(code: number): Promise<never> {
  exiting ??= (async () => {
    await Promise.allSettled([...cleanups].map((cleanup) => cleanup()));
    await Promise.all([flush(process.stdout), flush(process.stderr)]);
    process.exit(code);
  })();
  return exiting;
}

export function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => void exit(128 + constants.signals[signal]));
  }
  // A reader that went away, such as `head` or a killed client, is no fault of ours.
  process.stdout.on('error', () => void exit(0));
  process.stderr.on('error', () => {});
}
