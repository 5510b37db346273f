import type { Call } from './call.ts';
import type { Tab } from './tab.ts';

/** A popup that has not come after this long was refused. */
const OPENING_MS = 5000;

/** The tabs and windows that a page opens. The page asks for each a while before the browser announces it. */
export class Popups {
  #expected: { url: string; until: number }[] = [];

  constructor(private readonly tab: Tab) {}

  expect(url: string): void {
    this.#expected = [...this.#due(), { url, until: performance.now() + OPENING_MS }];
  }

  opened(popup: Tab): void {
    const { tab } = this;
    const [first, ...rest] = this.#due();
    this.#expected = rest;
    popup.opener = tab;
    // It is blank until its navigation starts, and nobody means to read that.
    if (first && /^https?:/.test(first.url)) popup.loading.started(null, first.url);
    tab.emit({ name: 'popup', params: { context: tab.context, popup: popup.context } });
  }

  /** Waits until the popups that the page has asked for are among the session's tabs. */
  async arrived(call: Call): Promise<void> {
    const last = this.#due().at(-1);
    if (last) await this.tab.until(call, () => this.#expected.length === 0, last.until - performance.now());
  }

  #due(): { url: string; until: number }[] {
    return this.#expected.filter(({ until }) => until > performance.now());
  }
}
