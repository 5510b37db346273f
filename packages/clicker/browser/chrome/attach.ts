import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { Failure, messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { beforeExit } from '../../shutdown.ts';
import type { Browser } from '../browser.ts';
import { below, type Endpoint, isSocket, openSocket, parseEndpoint, shown } from '../endpoint.ts';
import { localFiles, unreachableFiles } from '../file-access.ts';
import { type BrowserName, CHROME_FAMILY, userDataFolder } from '../installed/system.ts';
import { unfitOption } from '../unfit-options.ts';
import { transportOver } from './cdp-transport.ts';
import { allowingForApps } from './embedded.ts';
import { chromeExtras } from './extras.ts';
import { ChromeInput } from './input.ts';
import { startMapper } from './mapper.ts';

/** Long enough for a person to find the browser's question, and to allow the connection. */
const ATTACH_LIMIT_MS = 60_000;
const FAREWELL_MS = 3000;
const FORMS = 'cdp is a port, an http:// or ws:// URL, or auto.';
const HOW_TO_ENABLE =
  'In Chrome 144 or later, turn remote debugging on at chrome://inspect/#remote-debugging, use --cdp auto, and allow the connection when Chrome asks. Or start the browser with --remote-debugging-port=9222 and a --user-data-dir of its own, and use --cdp 9222.';
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

const versionReply = z.object({ webSocketDebuggerUrl: z.url() });

async function socketBehind(endpoint: Endpoint, signal: AbortSignal): Promise<Endpoint> {
  const { headers } = endpoint;
  const response = await fetch(below(endpoint, '/json/version'), { headers, signal, redirect: 'manual' }).catch(() => {
    throw new Error(`Nothing answers at ${shown(endpoint)}.`);
  });
  const reply = versionReply.safeParse(await response.json().catch(() => undefined));
  // Debugging that was turned on in the browser's settings has the socket and nothing else.
  if (!reply.success && response.status !== 404) {
    throw new Error(`${shown(endpoint)} answered ${response.status}, and not as a browser’s debugging port does.`);
  }
  // A browser knows nothing of a tunnel or a container's port that leads to it, so only its path is taken.
  const named = reply.success ? new URL(reply.data.webSocketDebuggerUrl) : undefined;
  const url = new URL(
    named ? named.pathname + (named.search || endpoint.url.search) : '/devtools/browser',
    endpoint.url,
  );
  url.protocol = url.protocol.replace('http', 'ws');
  return { url, headers };
}

/** A browser writes its port into its data folder, where the file outlives a crash. */
async function ownBrowser(names: BrowserName[], signal: AbortSignal): Promise<WebSocket> {
  const folders = names.flatMap((name) => userDataFolder(name) ?? []);
  const faults: string[] = [];
  for (const folder of folders) {
    const text = await readFile(join(folder, 'DevToolsActivePort'), 'utf8').catch(() => '');
    const [, port, path] = /^(\d+)\r?\n(\/\S*)/.exec(text) ?? [];
    const url = URL.parse(`ws://127.0.0.1:${port}${path}`);
    if (!url) continue;
    try {
      return await openSocket({ url, headers: {} }, signal);
    } catch {
      faults.push(`${folder} names port ${port}, which took no connection.`);
    }
  }
  throw new Error(
    faults.join(' ') || `None has remote debugging on: no DevToolsActivePort is in ${folders.join(', ')}.`,
  );
}

async function connect(cdp: string, options: LaunchOptions, signal: AbortSignal): Promise<WebSocket> {
  const { browser, remoteHeaders } = options;
  if (browser === 'firefox') throw unfitOption('cdp', 'by Firefox', 'Give its BiDi WebSocket as remote.');
  if (browser && cdp !== 'auto') throw unfitOption('browser', 'with a cdp address', 'It goes with cdp auto.');
  if (remoteHeaders && cdp === 'auto') throw unfitOption('remoteHeaders', 'with cdp auto', 'Give a URL.');
  const address = /^\d+$/.test(cdp) ? `http://127.0.0.1:${cdp}` : /^[\w.-]+:\d+$/.test(cdp) ? `http://${cdp}` : cdp;
  const endpoint = cdp === 'auto' ? undefined : parseEndpoint(address, remoteHeaders, FORMS);
  try {
    if (!endpoint) return await ownBrowser(browser ? [browser] : CHROME_FAMILY, signal);
    return await openSocket(isSocket(endpoint) ? endpoint : await socketBehind(endpoint, signal), signal);
  } catch (error) {
    throw new Failure('session not created', `Could not attach to a browser. ${messageOf(error)}\n${HOW_TO_ENABLE}`);
  }
}

/** Joins a browser that someone else started. Closing only hangs up, and so does our death. */
export async function attachBrowser(cdp: string, options: LaunchOptions, signal?: AbortSignal): Promise<Browser> {
  const limit = AbortSignal.any([AbortSignal.timeout(ATTACH_LIMIT_MS), ...(signal ? [signal] : [])]);
  const socket = await connect(cdp, options, limit);
  const url = new URL(socket.url);
  const transport = allowingForApps(transportOver(socket));
  const gone = new AbortController();
  const farewells: (() => Promise<unknown>)[] = [];
  const close = async (): Promise<void> => {
    await Promise.race([Promise.allSettled(farewells.splice(0).map((step) => step())), Bun.sleep(FAREWELL_MS)]);
    gone.abort(new Failure('no such frame', 'The browser was let go.'));
    transport.close();
    withdraw();
  };
  const withdraw = beforeExit(close);
  void transport.closed.then(() => {
    gone.abort(new Failure('browser crashed', `The browser at ${url.origin} was closed, crashed or hung up.`));
    withdraw();
  });

  const start = async (): Promise<Browser> => {
    const mapper = await startMapper(transport, gone.signal);
    const { product, userAgent } = await mapper.browserCdp.sendCommand('Browser.getVersion');
    const headless = /Headless/.test(userAgent);
    if (options.headless && !headless) throw unfitOption('headless', 'with cdp', 'That browser has a window.');
    return {
      bidi: mapper.bidi,
      raw: mapper.raw,
      extras: {
        ...chromeExtras(mapper),
        // Its user's downloads go on arriving where they did.
        downloadInto: async (_, userContext) => {
          const browserContextId = userContext === 'default' ? undefined : userContext;
          const behavior = { behavior: 'default', eventsEnabled: true, browserContextId } as const;
          await mapper.browserCdp.sendCommand('Browser.setDownloadBehavior', behavior);
        },
      },
      input: (context) => new ChromeInput(() => mapper.cdpOf(context)),
      files: LOOPBACK.test(url.hostname)
        ? localFiles
        : unreachableFiles('a browser that is attached on another machine'),
      connection: 'WebDriver BiDi, mapped in-process over the CDP WebSocket of a running browser',
      isBorrowed: true,
      closeOnLeaving: (targetId) =>
        farewells.push(() => mapper.browserCdp.sendCommand('Target.closeTarget', { targetId })),
      gone: gone.signal,
      path: url.origin,
      product,
      headless,
      close,
    };
  };
  const silent = new Promise<never>((_, reject) => {
    for (const end of [limit, gone.signal]) end.addEventListener('abort', () => reject(new Error('it did not answer')));
  });
  try {
    return await Promise.race([start(), silent]);
  } catch (error) {
    await close();
    if (error instanceof Failure) throw error;
    const advice = 'Give the browser’s own address, not that of a page.';
    throw new Failure(
      'session not created',
      `Could not attach to ${url.origin}: ${messageOf(error).replace(/\.$/, '')}. ${advice}`,
    );
  }
}
