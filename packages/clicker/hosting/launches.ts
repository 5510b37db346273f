import { setImmediate } from 'node:timers/promises';
import type { LaunchOptions } from '#protocol/launch.ts';
import type { Browser } from '../browser/browser.ts';
import { openBrowser } from '../browser/open.ts';

/** A browser on its way, and the means to give it up. */
export interface Launch {
  browser: Promise<Browser>;
  stop: AbortController;
}

/** Starts the browsers of a server's clients. */
export class Launches {
  #early: Launch | undefined;

  constructor(private readonly options: LaunchOptions) {}

  /** Starts the next client's browser now, and gives it a turn to get under way. */
  async startEarly(): Promise<void> {
    this.#early = this.next();
    // The client hears of a failure in the answer to its first command.
    this.#early.browser.catch(() => {});
    await setImmediate();
  }

  next(): Launch {
    const stop = new AbortController();
    const launch = this.#early ?? { stop, browser: openBrowser(this.options, stop.signal) };
    this.#early = undefined;
    return launch;
  }
}
