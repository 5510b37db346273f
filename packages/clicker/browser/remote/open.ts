import { Failure, messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { beforeExit } from '../../shutdown.ts';
import type { Browser } from '../browser.ts';
import { type Endpoint, isSocket, openSocket, parseEndpoint, shown } from '../endpoint.ts';
import { unreachableFiles } from '../file-access.ts';
import { STEADY } from '../firefox/preferences.ts';
import { nativeBrowser } from '../native/browser.ts';
import { type Capabilities, capabilitiesFor, newSession } from '../native/capabilities.ts';
import { Link } from '../native/link.ts';
import { unfitOption } from '../unfit-options.ts';
import { watchPulse } from './pulse.ts';
import { WebDriverSession } from './webdriver.ts';

const FORMS = 'remote is the http(s):// URL of a WebDriver server, or the ws(s):// URL of a BiDi socket.';
const CONNECT_LIMIT_MS = 60_000;
const END_LIMIT_MS = 3000;
const NAMES = { chrome: 'chrome', chromium: 'chrome', edge: 'MicrosoftEdge', firefox: 'firefox' };
const VENDOR_OPTIONS: Record<string, string> = {
  chrome: 'goog:chromeOptions',
  MicrosoftEdge: 'ms:edgeOptions',
  firefox: 'moz:firefoxOptions',
};

function driverCapabilities(options: LaunchOptions): Capabilities {
  const { browser, headless, capabilities = {} } = options;
  const browserName = String(capabilities.browserName ?? NAMES[browser ?? 'chrome']);
  if (browser && browserName !== NAMES[browser]) {
    throw unfitOption('browser', 'with another browserName among the capabilities', 'Give one of the two.');
  }
  const all: Capabilities = { ...capabilitiesFor(options), ...capabilities, browserName, webSocketUrl: true };
  if (browserName === 'firefox') {
    const { prefs, ...rest } = Object(all['moz:firefoxOptions']);
    all['moz:firefoxOptions'] = { ...rest, prefs: { ...STEADY, ...prefs } };
  }
  if (!headless) return all;
  const key = VENDOR_OPTIONS[browserName];
  if (!key) throw unfitOption('headless', `for the remote browser ${browserName}`, 'Ask for it in capabilities.');
  const { args = [], ...rest } = Object(all[key]);
  return { ...all, [key]: { ...rest, args: [args, '--headless'].flat() } };
}

/** The socket of a session. The endpoint's headers go along only to the host that they were given for. */
function socketOf(endpoint: Endpoint, webSocketUrl: unknown): Endpoint {
  const named = parseEndpoint(String(webSocketUrl), {}, 'it gave no webSocketUrl, so it does not offer WebDriver BiDi');
  const isSameHost = named.url.hostname === endpoint.url.hostname;
  const isDowngrade = endpoint.url.protocol === 'https:' && named.url.protocol !== 'wss:';
  return isSameHost && !isDowngrade ? { ...named, headers: { ...endpoint.headers, ...named.headers } } : named;
}

/** Gets a browser from a WebDriver server, which queues and places the request, or from a bare BiDi socket. */
export async function openRemote(address: string, options: LaunchOptions, signal?: AbortSignal): Promise<Browser> {
  const endpoint = parseEndpoint(address, options.remoteHeaders, FORMS);
  const isBare = isSocket(endpoint);
  const unfit = isBare ? (['headless', 'browser'] as const).find((name) => options[name]) : undefined;
  if (unfit) throw unfitOption(unfit, 'with a BiDi WebSocket', 'That browser is running already.');
  signal?.throwIfAborted();
  const driver = isBare ? undefined : new WebDriverSession(endpoint, driverCapabilities(options));
  const [gone, hungUp] = [new AbortController(), new AbortController()];
  let socket: WebSocket | undefined;
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    gone.abort(new Failure('no such frame', 'The browser was closed.'));
    closing ??= (async () => {
      if (driver) await driver.end();
      else if (socket?.readyState === WebSocket.OPEN) await endSession(socket);
      hungUp.abort();
      socket?.close();
      withdraw();
    })();
    return closing;
  };
  const withdraw = beforeExit(close);
  const lose = (): void => {
    const message = `The connection to the browser at ${shown(endpoint)} was lost: it, its machine or its session has ended.`;
    gone.abort(new Failure('browser crashed', message));
    void close();
  };

  const connect = async (): Promise<Browser> => {
    const created = await driver?.created;
    const limit = AbortSignal.any([hungUp.signal, AbortSignal.timeout(CONNECT_LIMIT_MS)]);
    socket = await openSocket(created ? socketOf(endpoint, created.capabilities.webSocketUrl) : endpoint, limit);
    socket.addEventListener('close', lose);
    const link = new Link(socket, gone.signal);
    watchPulse(link.bidi, gone.signal, lose);
    const alwaysMatch = { ...capabilitiesFor(options), ...options.capabilities };
    const session = created ?? newSession.parse(await link.bidi.send('session.new', { capabilities: { alwaysMatch } }));
    const files = unreachableFiles(driver ? 'a remote browser' : 'a browser behind a bare BiDi WebSocket');
    return nativeBrowser(link, session, {
      connection: `WebDriver BiDi, over the WebSocket of a ${driver ? 'WebDriver session' : 'remote browser'}`,
      files: driver ? { ...files, send: (path) => driver.upload(path) } : files,
      headless: options.headless ?? false,
      path: shown(endpoint),
      gone: gone.signal,
      close,
    });
  };

  const stopped = new Promise<never>((_, reject) => {
    signal?.addEventListener('abort', () => reject(new Error('the wait was given up')), { once: true });
  });
  try {
    return await Promise.race([connect(), stopped]);
  } catch (error) {
    await close();
    const why = messageOf(error).replace(/\.$/, '');
    throw new Failure('session not created', `Could not get a browser from ${shown(endpoint)}: ${why}.`);
  }
}

/** The other end hangs up once it has ended the session. */
async function endSession(socket: WebSocket): Promise<void> {
  const closed = new Promise((resolve) => socket.addEventListener('close', resolve));
  socket.send(JSON.stringify({ id: 0, method: 'session.end', params: {} }));
  await Promise.race([closed, Bun.sleep(END_LIMIT_MS)]);
}
