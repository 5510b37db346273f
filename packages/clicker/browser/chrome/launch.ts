import { Failure, messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import type { OnProgress } from '../../install/progress.ts';
import { log } from '../../log.ts';
import { beforeExit } from '../../shutdown.ts';
import type { Browser } from '../browser.ts';
import { chromeJar } from '../cookie-jar.ts';
import { hasDisplay } from '../display.ts';
import { findBrowser } from '../installed/find.ts';
import { launchFailure } from '../launch-error.ts';
import { BrowserProcess } from '../process.ts';
import { createProfile, removeOrphanedProfiles, removeProfile } from '../profile.ts';
import { socketTransport } from './cdp-transport.ts';
import { chromeExtras } from './extras.ts';
import { chromeFlags } from './flags.ts';
import { flushLocalStorage } from './flush-storage.ts';
import { ChromeInput } from './input.ts';
import type { NamedProfile } from './named-profile.ts';

const START_LIMIT_MS = 60_000;
const CLOSE_LIMIT_MS = 800;
/** A browser writes its cookies and storage to disk as it ends. */
const KEPT_CLOSE_LIMIT_MS = 20_000;
const HELPERS_LIMIT_MS = 3000;
const NO_PIPE = /pipe file descriptors are not open|debugging pipe could not be opened/i;

/**
 * Starts a browser with a fresh or a named profile, after downloading one if none is found. Its BiDi session is not
 * begun yet, since a client may bring capabilities.
 */
export async function launchBrowser(
  options: LaunchOptions,
  signal?: AbortSignal,
  onProgress?: OnProgress,
): Promise<Browser> {
  const { headless = false, executablePath } = options;
  // A profile that was logged in to with a window must meet the same browser without one, and not the headless shell.
  const path =
    (await findBrowser(executablePath, headless && options.profile === undefined)) ??
    (await (await import('../../install/first-launch.ts')).downloadBrowser(signal, onProgress));
  if (!headless && !hasDisplay()) log.warn('There is no display, so the browser runs headless.');
  const settings = { path, headless: headless || !hasDisplay(), signal, options };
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
  options: LaunchOptions;
}

function spawnBrowser({ path, headless, withPipe, options }: Settings, profile: string): BrowserProcess {
  const debugging = withPipe ? '--remote-debugging-pipe' : '--remote-debugging-port=0';
  const args = [...chromeFlags(profile, headless, options), debugging, 'about:blank'];
  log.debug({ path, args }, 'Starting the browser');
  return new BrowserProcess(path, args, withPipe);
}

async function start(settings: Settings): Promise<Browser> {
  const { path, headless, withPipe, signal, options } = settings;
  signal?.throwIfAborted();
  let kept: NamedProfile | undefined;
  if (options.profile !== undefined)
    kept = await (await import('./named-profile.ts')).NamedProfile.take(options.profile);
  // Beside a named profile, this one only holds the browser's scratch files.
  const profile = await createProfile().catch((error: unknown) => {
    kept?.release();
    throw error;
  });
  let child: BrowserProcess;
  try {
    child = spawnBrowser(settings, kept?.data ?? profile);
  } catch (error) {
    kept?.release();
    await removeProfile(profile);
    throw launchFailure(path, `could not be run (${messageOf(error)})`, '');
  }
  const swept = removeOrphanedProfiles();
  const gone = new AbortController();
  let askToExit: (() => Promise<unknown>) | undefined;
  let hasExited = false;
  let closing: Promise<void> | undefined;

  const close = (): Promise<void> => {
    gone.abort(new Failure('no such frame', 'The browser was closed.'));
    closing ??= (async () => {
      askToExit?.().catch(() => {});
      if (askToExit) await Promise.race([child.exited, Bun.sleep(kept ? KEPT_CLOSE_LIMIT_MS : CLOSE_LIMIT_MS)]);
      // Local storage is written by a process of its own, which may outlast the browser's.
      if (kept && hasExited) await child.helpersEnded(HELPERS_LIMIT_MS);
      await child.kill();
      kept?.release();
      await Promise.all([removeProfile(profile), swept]);
      withdraw();
    })();
    return closing;
  };
  const withdraw = beforeExit(close);
  void child.exited.then((outcome) => {
    hasExited = true;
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
    const jar = chromeJar(mapper.browserCdp, 'default');
    await kept?.restoreCookies(jar);
    askToExit = async () => {
      if (kept && !hasExited) {
        await kept
          .keepCookies(jar)
          .catch((error: unknown) => log.warn(`The profile’s session cookies were not saved: ${messageOf(error)}`));
        await flushLocalStorage(mapper).catch((error: unknown) =>
          log.warn(`The profile’s latest local storage may be lost: ${messageOf(error)}`),
        );
      }
      await mapper.browserCdp.sendCommand('Browser.close');
    };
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
