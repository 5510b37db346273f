import { Failure, messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import type { OnProgress } from '../install/progress.ts';
import { log } from '../log.ts';
import { beforeExit } from '../shutdown.ts';
import type { Browser } from './browser.ts';
import { socketTransport } from './cdp-transport.ts';
import { chromeExtras } from './chrome-extras.ts';
import { chromeFlags } from './chrome-flags.ts';
import { ChromeInput } from './chrome-input.ts';
import { hasDisplay } from './display.ts';
import { findBrowser } from './find.ts';
import { launchFailure } from './launch-error.ts';
import { BrowserProcess } from './process.ts';
import { createProfile, removeOrphanedProfiles, removeProfile } from './profile.ts';

const START_LIMIT_MS = 60_000;
const CLOSE_LIMIT_MS = 800;
const NO_PIPE = /pipe file descriptors are not open|debugging pipe could not be opened/i;

/**
 * Starts a browser with a fresh profile, after downloading one if none is found. Its BiDi session is not begun yet,
 * since a client may bring capabilities.
 */
export async function launchBrowser(
  options: LaunchOptions,
  signal?: AbortSignal,
  onProgress?: OnProgress,
): Promise<Browser> {
  const { headless = false, executablePath } = options;
  const path =
    (await findBrowser(executablePath, headless)) ??
    (await (await import('../install/first-launch.ts')).downloadBrowser(signal, onProgress));
  if (!headless && !hasDisplay()) log.warn('There is no display, so the browser runs headless.');
  const settings = { path, headless: headless || !hasDisplay(), signal };
  try {
    return await start({ ...settings, withPipe: true });
  } catch (error) {
    if (!NO_PIPE.test(messageOf(error))) throw error;
    log.warn('The browser did not get its debugging pipe, so it is reached through a port on loopback.');
    return await start({ ...settings, withPipe: false });
  }
}

interface Settings {
  path: string;
  headless: boolean;
  withPipe: boolean;
  signal: AbortSignal | undefined;
}

function spawnBrowser({ path, headless, withPipe }: Settings, profile: string): BrowserProcess {
  const debugging = withPipe ? '--remote-debugging-pipe' : '--remote-debugging-port=0';
  const args = [...chromeFlags(profile, headless), debugging, 'about:blank'];
  log.debug({ path, args }, 'Starting the browser');
  return new BrowserProcess(path, args, withPipe);
}

async function start(settings: Settings): Promise<Browser> {
  const { path, headless, withPipe, signal } = settings;
  signal?.throwIfAborted();
  const profile = await createProfile();
  let child: BrowserProcess;
  try {
    child = spawnBrowser(settings, profile);
  } catch (error) {
    await removeProfile(profile);
    throw launchFailure(path, `could not be run (${messageOf(error)})`, '');
  }
  const swept = removeOrphanedProfiles();
  const gone = new AbortController();
  let askToExit: (() => Promise<unknown>) | undefined;
  let closing: Promise<void> | undefined;

  const close = (): Promise<void> => {
    gone.abort(new Failure('no such frame', 'The browser was closed.'));
    closing ??= (async () => {
      askToExit?.().catch(() => {});
      if (askToExit) await Promise.race([child.exited, Bun.sleep(CLOSE_LIMIT_MS)]);
      await child.kill();
      await Promise.all([removeProfile(profile), swept]);
      withdraw();
    })();
    return closing;
  };
  const withdraw = beforeExit(close);
  void child.exited.then((outcome) => {
    gone.abort(new Failure('browser crashed', `The browser crashed or was closed: it ${outcome}.`));
    return close();
  });

  const connect = async (): Promise<Browser> => {
    // The mapper is large, and loads while the browser starts.
    const { startMapper } = await import('./mapper.ts');
    const transport = withPipe ? child.pipe() : await socketTransport(await child.announced(/listening on (ws:\S+)\s/));
    // A browser whose connection broke is of no use, and ending it gives everyone the reason.
    void transport.closed.then(() => Bun.sleep(500)).then(() => closing ?? child.kill());
    const mapper = await startMapper(transport, gone.signal);
    const { product } = await mapper.browserCdp.sendCommand('Browser.getVersion');
    askToExit = () => mapper.browserCdp.sendCommand('Browser.close');
    log.debug({ pid: child.pid, product }, 'The browser is running');
    return {
      bidi: mapper.bidi,
      raw: mapper.raw,
      extras: chromeExtras(mapper),
      input: (context) => new ChromeInput(() => mapper.cdpOf(context)),
      connection: `WebDriver BiDi, mapped in-process over a CDP ${withPipe ? 'pipe' : 'WebSocket'}`,
      scratchFolder: profile,
      gone: gone.signal,
      pid: child.pid,
      product,
      path,
      headless,
      close,
    };
  };

  const givenUp = Promise.withResolvers<string>();
  const timer = setTimeout(givenUp.resolve, START_LIMIT_MS, `did not answer within ${START_LIMIT_MS / 1000}s`);
  signal?.addEventListener('abort', () => givenUp.resolve('was stopped while it started'), { once: true });
  const connected = connect().catch((error: unknown) =>
    Promise.race([child.exited, Bun.sleep(500).then(() => `could not be reached (${messageOf(error)})`)]),
  );
  const outcome = await Promise.race([connected, child.exited, givenUp.promise]);
  clearTimeout(timer);
  if (typeof outcome !== 'string') return outcome;
  await close();
  throw launchFailure(path, outcome, child.stderr);
}
