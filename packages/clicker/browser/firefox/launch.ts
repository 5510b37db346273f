import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Failure, messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { log } from '../../log.ts';
import { beforeExit } from '../../shutdown.ts';
import type { Browser } from '../browser.ts';
import { hasDisplay } from '../display.ts';
import { openSocket } from '../endpoint.ts';
import { findBrowser } from '../installed/find.ts';
import { launchFailure } from '../launch-error.ts';
import { nativeBrowser } from '../native/browser.ts';
import { capabilitiesFor, newSession } from '../native/capabilities.ts';
import { Link } from '../native/link.ts';
import { BrowserProcess } from '../process.ts';
import { createProfile, removeOrphanedProfiles, removeProfile } from '../profile.ts';
import { firefoxPreferences, userScript } from './preferences.ts';
import { watchOver } from './watchdog.ts';

const START_LIMIT_MS = 90_000;

function spawnFirefox(path: string, profile: string, headless: boolean): BrowserProcess {
  const args = ['--profile', profile, '--no-remote', '--remote-debugging-port=0', ...(headless ? ['--headless'] : [])];
  log.debug({ path, args }, 'Starting the browser');
  return new BrowserProcess(path, [...args, 'about:blank'], false, {
    ...process.env,
    MOZ_CRASHREPORTER_DISABLE: '1',
    // Without it, a release build ignores the preference that stops it from fetching settings.
    MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
    // What a killed browser leaves then goes with its profile.
    ...(process.platform === 'linux' && { TMPDIR: profile }),
  });
}

/** Starts Firefox with a fresh profile, and speaks its own BiDi. */
export async function launchFirefox(options: LaunchOptions, signal?: AbortSignal): Promise<Browser> {
  const path = (await findBrowser(options.executablePath)) ?? '';
  if (!options.headless && !hasDisplay()) log.warn('There is no display, so the browser runs headless.');
  const headless = options.headless || !hasDisplay();
  const preferences = userScript(firefoxPreferences(headless, options));
  const alwaysMatch = capabilitiesFor(options);
  signal?.throwIfAborted();
  const profile = await createProfile();
  let child: BrowserProcess;
  try {
    await writeFile(join(profile, 'user.js'), preferences);
    child = spawnFirefox(path, profile, headless);
  } catch (error) {
    await removeProfile(profile);
    throw launchFailure(path, `could not be run (${messageOf(error)})`, '');
  }
  const callOff = watchOver(child.pid, profile);
  const swept = removeOrphanedProfiles();
  const gone = new AbortController();
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    gone.abort(new Failure('no such frame', 'The browser was closed.'));
    closing ??= (async () => {
      // Nothing of its profile is kept, so there is nothing that an orderly exit would save.
      await child.kill();
      callOff();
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
    const url = new URL('/session', await child.announced(/BiDi listening on (ws:\S+)\s/));
    const socket = await openSocket({ url, headers: {} });
    socket.addEventListener('close', () => void Bun.sleep(500).then(() => closing ?? child.kill()));
    const link = new Link(socket, gone.signal);
    // Firefox takes one session, so once it has begun nobody else can use the port.
    const session = newSession.parse(await link.bidi.send('session.new', { capabilities: { alwaysMatch } }));
    return nativeBrowser(link, session, {
      connection: 'WebDriver BiDi, over the browser’s own WebSocket',
      scratchFolder: profile,
      gone: gone.signal,
      pid: child.pid,
      path,
      headless,
      close,
    });
  };

  const givenUp = Promise.withResolvers<string>();
  const timer = setTimeout(givenUp.resolve, START_LIMIT_MS, `did not answer within ${START_LIMIT_MS / 1000}s`);
  if (signal?.aborted) givenUp.resolve('was stopped while it started');
  signal?.addEventListener('abort', () => givenUp.resolve('was stopped while it started'), { once: true });
  const connected = connect().catch((error: unknown) => `could not be reached (${messageOf(error)})`);
  const outcome = await Promise.race([connected, child.exited, givenUp.promise]);
  clearTimeout(timer);
  if (typeof outcome !== 'string') return outcome;
  await close();
  throw launchFailure(path, outcome, child.stderr, 'Check that it is a current Firefox, and that it starts by hand.');
}
