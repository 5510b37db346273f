import type { Protocol } from 'chromium-bidi';
import { Failure, messageOf } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { REFUSE_APP_LINKS } from '../browser/app-links.ts';
import type { Bidi, CommandParams } from '../browser/bidi.ts';
import type { Browser, TabWatcher } from '../browser/browser.ts';
import { unsupported } from '../browser/chrome-only.ts';
import type { Call } from './call.ts';
import { Downloads } from './downloads.ts';
import { PRELOAD } from './frame.ts';
import { Loading } from './navigation/loading.ts';
import { Refs } from './refs.ts';
import { Tab, type TabEvent } from './tab.ts';
import { trackBrowser } from './tracking.ts';

const HEADLESS_VIEWPORT = { width: 1280, height: 720 };

export interface SessionOptions {
  /** What a client's own `session.new` asked for. */
  capabilities?: CommandParams<'session.new'>['capabilities'];
  /** What becomes of a dialog with no subscriber: answered at once (the default), held for a later call, or left to raw BiDi. */
  dialogs?: 'answer' | 'hold' | 'leave';
  /** At the MCP and CLI doors a tie between elements is an error, and passwords are never shown. */
  isAgent?: boolean;
  /** Where downloads are kept; a new temporary folder by default. */
  downloadFolder?: string;
  onEvent?(event: TabEvent): void;
}

/** The engine's hold on one browser: its tabs, and the calls that are running on them. */
export class Session {
  readonly bidi: Bidi;
  readonly refs = new Refs();
  readonly calls = new Set<Call>();
  readonly downloads: Downloads;
  /** The open tabs, oldest first. */
  readonly tabs = new Map<string, Tab>();
  /** The tab of each page and frame. */
  readonly #owners = new Map<string, Tab>();
  /** The user contexts that were made for isolated pages, and go with them. */
  readonly #isolated = new Set<string>();

  private constructor(
    readonly browser: Browser,
    readonly options: SessionOptions,
    /** The browser's answer to `session.new`. */
    readonly created: Protocol.Session.NewResult,
  ) {
    this.bidi = browser.bidi;
    this.downloads = new Downloads(browser, options.downloadFolder);
    browser.gone.addEventListener('abort', () => {
      for (const call of this.calls) call.abort(browser.gone.reason);
    });
  }

  static async start(browser: Browser, options: SessionOptions = {}): Promise<Session> {
    const { capabilities = { alwaysMatch: { unhandledPromptBehavior: { default: 'ignore' } } } } = options;
    const session = new Session(browser, options, await browser.bidi.send('session.new', { capabilities }));
    const [{ contexts }] = await Promise.all([
      browser.bidi.send('browsingContext.getTree', {}),
      trackBrowser(session),
      session.#prepare('default'),
    ]);
    for (const context of contexts) session.adopt(context);
    if (session.tabs.size === 0) await session.newTab(false);
    return session;
  }

  /** The tab with this id, or else the first. */
  tab(context: string | undefined): Tab {
    this.browser.gone.throwIfAborted();
    const [first] = this.tabs.values();
    const tab = context === undefined ? first : this.tabs.get(context);
    if (tab) return tab;
    if (context !== undefined && this.#owners.has(context)) {
      throw new Failure(
        'invalid argument',
        'That context is a frame. Give its page, and a selector such as iframe >> button.',
      );
    }
    const which =
      context === undefined ? 'Every page is closed' : `The page ${quote(context)} is closed, or never existed`;
    throw new Failure('no such frame', `${which}.`);
  }

  tabHolding(context: string | null): Tab | undefined {
    return this.#owners.get(context ?? '');
  }

  async newTab(isolated: boolean): Promise<Tab> {
    let userContext = 'default';
    if (isolated) {
      ({ userContext } = await this.bidi.send('browser.createUserContext', {}).catch(this.#lacks('An isolated page')));
      this.#isolated.add(userContext);
      await this.#prepare(userContext);
    }
    const { context } = await this.bidi
      .send('browsingContext.create', { type: 'tab', userContext })
      .catch(this.#lacks('Opening a tab'));
    this.adopt({ context, userContext, url: 'about:blank' });
    return this.tab(context);
  }

  /** An Electron app has the windows that it makes itself, and no others. */
  #lacks(what: string): (error: unknown) => never {
    return (error) => {
      const isRefused = /not supported|not allowed|Failed to create browser context/i.test(messageOf(error));
      throw isRefused ? unsupported(this.browser, what) : error;
    };
  }

  /** Starts to keep track of a page or a frame, and of the frames in it. */
  adopt(
    info: Pick<Protocol.BrowsingContext.Info, 'context' | 'userContext' | 'url'> &
      Partial<Protocol.BrowsingContext.Info>,
  ): void {
    const { context, userContext, url, parent, originalOpener, children } = info;
    if (!this.#owners.has(context)) {
      const owner = parent ? this.#owners.get(parent) : this.#addTab(context, userContext, url);
      if (!owner) return;
      this.#owners.set(context, owner);
      if (parent) owner.frames.set(context, new Loading(url));
      const opener = parent ? undefined : this.tabHolding(originalOpener ?? null);
      opener?.popups.opened(owner);
    }
    for (const child of children ?? []) this.adopt({ ...child, parent: context });
  }

  drop(context: string): void {
    const tab = this.#owners.get(context);
    if (!tab) return;
    for (const gone of context === tab.context ? [...tab.frames.keys()] : [context]) {
      this.#owners.delete(gone);
      this.refs.forget(gone);
      tab.frames.delete(gone);
      tab.requests.forget(gone);
    }
    if (context !== tab.context) return;
    this.tabs.delete(context);
    tab.emit({ name: 'close', params: { context } });
    tab.lose(new Failure('no such frame', 'The page was closed.', { url: tab.loading.url }));
    const { userContext } = tab;
    if (
      ![...this.tabs.values()].some((other) => other.userContext === userContext) &&
      this.#isolated.delete(userContext)
    ) {
      // Removing it would cut its downloads short.
      const remove = (): Promise<unknown> => this.bidi.send('browser.removeUserContext', { userContext });
      this.downloads
        .allEnded()
        .then(remove)
        .catch(() => {});
    }
  }

  #addTab(context: string, userContext: string, url: string): Tab {
    const tab = new Tab(this, context, userContext, url);
    this.tabs.set(context, tab);
    const onCrash = (): void => {
      tab.emit({ name: 'crash', params: { context } });
      tab.lose(new Failure('page crashed', 'The page crashed. Close it, and open another.', { url: tab.loading.url }));
    };
    const watcher: TabWatcher = {
      moved: (frame, to) => {
        tab.frames.get(frame)?.moved(to);
        tab.notify();
      },
      opening: (to) => tab.popups.expect(to),
    };
    // It may close before it is ready, and then its calls say so.
    tab.beforeInput(() => this.browser.extras.prepareTab(context, onCrash, watcher)).catch(() => {});
    // With a window, the user can answer the browser's prompt.
    const isUnattended = this.browser.headless && !this.browser.isBorrowed;
    this.browser.extras.preload?.(context, isUnattended ? REFUSE_APP_LINKS + PRELOAD : PRELOAD).then(
      () => {
        tab.isPreloaded = true;
      },
      () => {},
    );
    return tab;
  }

  async #prepare(userContext: string): Promise<void> {
    const { headless, isBorrowed, extras } = this.browser;
    await Promise.all([
      extras.downloadInto(this.downloads.staging, userContext),
      headless &&
        !isBorrowed &&
        this.bidi.send('browsingContext.setViewport', { userContexts: [userContext], viewport: HEADLESS_VIEWPORT }),
    ]);
  }
}
