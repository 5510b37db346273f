import { SingleBar } from 'cli-progress';
import { log } from '../log.ts';
import { inLines, megabytes, type OnProgress } from './progress.ts';

/** Shows progress on stderr: a bar on a terminal, and a few plain lines otherwise. */
export function showProgress(): Disposable & { onProgress: OnProgress } {
  const lines = inLines((line) => process.stderr.write(`${line}\n`));
  const hasBar = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const bar = new SingleBar({
    format: '{message} [{bar}] {percentage}% of {size}',
    barsize: 20,
    // These leave the terminal's settings alone, which a killed process could not restore.
    hideCursor: null,
    linewrap: null,
  });
  let shown: string | undefined;
  const stop = (): void => {
    bar.stop();
    shown = undefined;
  };
  const onProgress: OnProgress = (progress) => {
    const { message, done, total } = progress;
    if (!log.isLevelEnabled('info')) return;
    if (message !== shown) stop();
    if (!hasBar || !total) lines(progress);
    else if (shown) bar.update(done);
    else {
      bar.start(total, done, { message, size: megabytes(total) });
      shown = message;
    }
  };
  return { onProgress, [Symbol.dispose]: stop };
}
