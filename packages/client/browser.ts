import { version } from '../../package.json';
import { Connection } from './connection.ts';
import { callSite, reportOf } from './error-codes.ts';
import type { BrowserOptions } from './generated/commands.ts';
import type { GivenState } from './page-state.ts';
import { OwnServer } from './server.ts';
import { askVersion, checkVersion } from './versions.ts';
import { Vibe } from './vibe.ts';

export interface LaunchOptions extends Omit<BrowserOptions, 'storageState'> {
  /** Cookies and local storage to start with: a file, or what `storageState()` gave. */
  storageState?: string | GivenState;
  /** The port of the binary's server; a free one by default. */
  port?: number;
}

export interface ConnectOptions {
  /** The server's token; `VIBIUM_TOKEN` by default. */
  token?: string;
}

async function join(url: string, token: string | undefined, stop: () => Promise<void>, site: Error): Promise<Vibe> {
  const connection = await Connection.open(url, token, site);
  // Once the connection is gone, a server of our own has nobody left to serve.
  connection.onClose = () => void stop();
  try {
    const hello = await connection.call('hello', { version }, site);
    checkVersion(hello.version, url.replace(/\?.*/, ''), site);
    return new Vibe(connection, hello.context, stop);
  } catch (error) {
    connection.close(reportOf(error));
    throw error;
  }
}

export const browser = {
  /** Starts a browser with a fresh profile, or a named one. It ends with `quit`, or else with this process. */
  async launch({ port = 0, storageState, ...options }: LaunchOptions = {}): Promise<Vibe> {
    const site = callSite();
    // On a command line, other users could read the state itself.
    const state = typeof storageState === 'object' ? storageState : undefined;
    const server = new OwnServer({ port, ...options, storageState: state ? undefined : storageState });
    try {
      const vibe = await join(await server.listening(site), server.token, () => server.stop(), site);
      if (state) await vibe.setStorageState(state, { merge: true });
      return vibe;
    } catch (error) {
      await server.stop();
      // A binary of another version may fail in any way before it can tell its version, and that is the real cause.
      const named = process.env.CLICKER_PATH;
      const theirs = named && (await askVersion(named).catch(() => undefined));
      if (theirs) checkVersion(theirs, `CLICKER_PATH=${named}`, site);
      throw error;
    }
  },

  /** Gets a browser from a `clicker serve` that is running, such as `ws://localhost:9515`. */
  connect(url: string, { token = process.env.VIBIUM_TOKEN }: ConnectOptions = {}): Promise<Vibe> {
    return join(url, token, async () => {}, callSite());
  },
};
