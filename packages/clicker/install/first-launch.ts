import { Failure, messageOf } from '#protocol/failure.ts';
import { executableOf } from '../browser/installed/cache.ts';
import { log } from '../log.ts';
import { install, skipsDownload } from './install.ts';
import { inLines, type OnProgress, type Progress, SILENCE_MS } from './progress.ts';

const REPORT_EVERY_MS = 500;

/** Makes the steps one rising count, as MCP asks of progress, and reports it no more often than is of use. */
function steadily(report: OnProgress): OnProgress {
  let last: Progress = { message: '', done: -1 };
  let lastTime = 0;
  return ({ message, done, total = last.total }) => {
    if (message === last.message && done !== total && performance.now() - lastTime < REPORT_EVERY_MS) return;
    const next = Math.max(done, last.done + 1);
    last = { message, done: next, total: total && Math.max(total, next) };
    lastTime = performance.now();
    report(last);
  };
}

/** Installs Stable for a launch that found no browser, and gives its path. */
export async function downloadBrowser(signal: AbortSignal | undefined, report: OnProgress = () => {}): Promise<string> {
  if (skipsDownload()) {
    throw new Failure(
      'session not created',
      'No browser was found, and VIBIUM_SKIP_BROWSER_DOWNLOAD forbids a download. Unset it and run `clicker install`, or set VIBIUM_BROWSER_PATH to Chrome, Chromium or Edge.',
    );
  }
  let highest = 0;
  const logLines = inLines((line, percent) => {
    highest = Math.max(highest, percent);
    log.info({ progress: highest }, line);
  });
  const reportSteadily = steadily(report);
  const onProgress: OnProgress = (progress) => {
    logLines(progress);
    reportSteadily(progress);
  };
  onProgress({ message: 'No browser was found, so Chrome for Testing is being installed', done: 0 });
  try {
    const job = { signal, onProgress, silenceMs: SILENCE_MS };
    const { version, product } = await install({ browser: 'chrome', withDriver: false }, job);
    return executableOf(version, product);
  } catch (error) {
    throw new Failure(
      'session not created',
      `No browser was found, and none could be installed. ${messageOf(error)}\nTo use a browser that you have, set VIBIUM_BROWSER_PATH to Chrome, Chromium or Edge.`,
    );
  }
}
