import { quotePage } from '#injected/agent/lines.ts';
import { Failure, messageOf } from '#protocol/failure.ts';
import type { Params, Result } from '#protocol/table.ts';
import { clip } from '#protocol/text.ts';
import type { Call } from '../call.ts';
import { dispatch } from '../dispatch.ts';
import { interceptChoosers } from '../page-events.ts';
import type { Session } from '../session.ts';
import type { Tab, TabEvent } from '../tab.ts';

/** How long a new tab's URL, a tab's title or a download's end is awaited for a reply. */
const NEWS_MS = 1500;

const bySession = new WeakMap<Session, AgentTabs>();

function within<T>(ms: number, promise: Promise<T>): Promise<T | undefined> {
  const { promise: late, resolve } = Promise.withResolvers<undefined>();
  const timer = setTimeout(resolve, ms);
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** An agent's tabs: their numbers, which one is current, and the news of them that it has not heard yet. */
export class AgentTabs {
  #current: Tab | undefined;
  readonly #numbers = new WeakMap<Tab, number>();
  #count = 0;
  #news: (() => string | Promise<string>)[] = [];

  constructor(private readonly session: Session) {
    bySession.set(session, this);
    this.#meetNewTabs();
    session.bidi.on('browsingContext.contextCreated', () => this.#meetNewTabs());
  }

  get hasNews(): boolean {
    return this.#news.length > 0 || Boolean(this.#current?.lost);
  }

  /** The current tab. When it is lost another takes its place, and the news says so. */
  async current(): Promise<Tab> {
    const last = this.#current;
    if (last && !last.lost) return last;
    const next = [...this.session.tabs.values()].findLast((tab) => !tab.lost) ?? (await this.session.newTab(false));
    if (this.#current !== last) return this.current();
    const fate = last?.lost?.code === 'page crashed' ? 'crashed' : 'was closed';
    if (last) this.#tell(() => `Tab ${this.#numberOf(last)} ${fate}. The current tab is now ${this.#name(next)}`);
    this.#current = next;
    return next;
  }

  /** Whether the current tab is gone, so that a command meant for it must not run on another. */
  get isCurrentLost(): boolean {
    return Boolean(this.#current?.lost);
  }

  async takeNews(): Promise<string[]> {
    if (this.isCurrentLost && !this.session.browser.gone.aborted) await this.current();
    const news = await Promise.all(this.#news.splice(0).map((tell) => tell()));
    return news.length > 10 ? [...news.slice(0, 5), `(and ${news.length - 10} more events)`, ...news.slice(-5)] : news;
  }

  async run({ action = 'list', tab: number, url }: Params<'tabs'>, call: Call): Promise<Result<'tabs'>> {
    const { session } = this;
    call.goal = `${action} ${action === 'list' ? 'the tabs' : action === 'new' ? 'tab' : `tab ${number ?? ''}`}`
      .replace('new tab', 'open a tab')
      .trim();
    if (url !== undefined && action !== 'new') throw call.fail('invalid argument', 'url goes with the action new.');
    if (number === undefined ? action === 'switch' : action === 'list' || action === 'new') {
      throw call.fail(
        'invalid argument',
        'the number of a tab goes with the action switch, which needs one, or close.',
      );
    }
    const chosen =
      number === undefined
        ? await this.current()
        : [...session.tabs.values()].find((tab) => this.#numberOf(tab) === number);
    if (!chosen) {
      const open = [...session.tabs.values()].map((tab) => this.#numberOf(tab)).join(', ');
      throw call.fail('no such frame', `it is not open. The open tabs are ${open}.`);
    }
    const options = { cwd: call.cwd };
    if (action === 'close') await dispatch(session, 'closePage', { context: chosen.context }, options);
    if (action === 'switch' || action === 'new') {
      const tab = action === 'new' ? await call.finish(session.newTab(false)) : chosen;
      if (tab.lost) throw tab.lost;
      this.#current = tab;
      await dispatch(session, 'bringToFront', { context: tab.context }, options);
      if (action === 'new') this.#tell(() => `Opened tab ${this.#numberOf(tab)}, which is now the current one.`);
      if (url !== undefined) await dispatch(session, 'navigate', { context: tab.context, url }, options);
    }
    const current = await this.current();
    const describe = async (tab: Tab): Promise<Result<'tabs'>['tabs'][number]> => {
      const where =
        tab.lost || tab.dialogs.open
          ? undefined
          : await within(
              NEWS_MS,
              tab.top.send('location').catch(() => undefined),
            );
      return { tab: this.#numberOf(tab), url: tab.loading.url, title: where?.title ?? '', current: tab === current };
    };
    return { tabs: await Promise.all([...session.tabs.values()].map(describe)) };
  }

  #tell(news: () => string | Promise<string>): void {
    if (this.#news.length < 1000) this.#news.push(news);
    this.#current?.notify();
  }

  #name(tab: Tab): string {
    return `tab ${this.#numberOf(tab)}, ${clip(tab.loading.pending?.url ?? tab.loading.url, 200)}`;
  }

  #numberOf(tab: Tab): number {
    return this.#numbers.getOrInsertComputed(tab, () => {
      tab.listen((event) => this.#hear(tab, event));
      // Nobody is there to use a chooser's window.
      if (this.session.browser.headless) interceptChoosers(tab);
      return ++this.#count;
    });
  }

  #meetNewTabs(): void {
    for (const tab of this.session.tabs.values()) this.#numberOf(tab);
  }

  #hear(tab: Tab, { name, params }: TabEvent): void {
    if (name === 'popup') this.#tell(() => this.#popupNews(params.popup));
    if (name === 'download') this.#tell(() => this.#downloadNews(params.id, params.suggestedFilename));
    if (name === 'filechooser')
      this.#tell(() => 'A file chooser opened. To give it files, use upload on the element that opens it.');
    if (name === 'dialog' && tab !== this.#current) {
      this.#tell(
        () =>
          `Tab ${this.#numberOf(tab)} shows a dialog, ${quotePage(params.message, 200)}. Switch to it, and answer it.`,
      );
    }
  }

  async #popupNews(context: string): Promise<string> {
    const tab = this.session.tabs.get(context);
    if (!tab) return 'A new tab opened, and closed again.';
    // Its URL is known only once its navigation has begun.
    if (tab.loading.url === 'about:blank' && !tab.loading.pending)
      await within(
        NEWS_MS,
        tab.top.send('nextFrame').catch(() => {}),
      );
    return `A new tab opened: ${this.#name(tab)}\nThe current tab is unchanged. To go there, use tabs: switch ${this.#numberOf(tab)}.`;
  }

  async #downloadNews(id: string, name: string): Promise<string> {
    const ended = this.session.downloads.pathOf(id).then((path) => `Downloaded ${quotePage(path, 500)}`, messageOf);
    const news = await within(NEWS_MS, ended);
    if (news === undefined) void ended.then((later) => this.#tell(() => later));
    return news ?? `Downloading ${quotePage(name, 200)}. A later reply will say where it is.`;
  }
}

export function tabs(params: Params<'tabs'>, call: Call): Promise<Result<'tabs'>> {
  const own = bySession.get(call.session);
  if (own) return own.run(params, call);
  throw new Failure('unsupported operation', 'Only the MCP and CLI doors have a current tab. Use pages and newPage.');
}
