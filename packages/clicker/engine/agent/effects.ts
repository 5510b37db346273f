import { hasCode } from '#protocol/failure.ts';
import { clip } from '#protocol/text.ts';
import { Call } from '../call.ts';
import { acrossNavigations, type Frame } from '../frame.ts';
import { unlessLeft } from '../navigation/settle.ts';
import type { Tab } from '../tab.ts';
import { captureView, type View } from '../view/capture.ts';
import { pageHeading, renderView } from '../view/snapshot.ts';
import { compare, describeChanges, listLines } from './diff.ts';
import type { Journal } from './journal.ts';

/** The longest wait for what an action set off. */
const SETTLE_MS = 3000;
/** How long a page that has shown no reaction gets to show one. */
const REACTION_MS = 250;
const LOOK_MS = 10_000;
const DIFF_TOKENS = 700;
const BRIEF_TOKENS = 1000;
const SCROLL_TOKENS = 2000;
const FRAMES_AWAITED = 8;

/** What is reported of an action: what changed, the page that it leads to, or what it brings into view. */
export type Report = 'changes' | 'page' | 'viewport';

function briefView(view: View, heading: string): string {
  const { text, parts } = renderView(view, { budget: BRIEF_TOKENS }, heading);
  // The parts of this small budget are not those of a snapshot.
  return parts === 1
    ? text
    : text.replace(
        /(\n\(outline of the rest\)\n.*)?(\n<\/page-content>\n)[^\n]*$/s,
        '$2There is more: take a snapshot.',
      );
}

/** Looks at a tab before and after an action, and says what the action did to it. */
export class Effects {
  #before: View | undefined;
  #starts = 0;
  #busy: string | undefined;
  #restless = 0;

  constructor(
    private readonly tab: Tab,
    private readonly report: Report,
  ) {}

  async lookBefore(signal: AbortSignal | undefined): Promise<void> {
    const { tab } = this;
    this.#starts = tab.loading.starts;
    if (this.report === 'page' || tab.loading.pending || tab.dialogs.open) return;
    using call = new Call(tab.session, tab, 'see the page', {}, LOOK_MS / 2, { signal });
    // If the page cannot be seen, the action's own failure will say why.
    this.#before = await captureView(call, tab.top, null, true).catch(() => undefined);
  }

  /** `hasNews` tells of effects outside the page, such as a new tab, after which there is no need to wait for more. */
  async lookAfter(journal: Journal, hasNews: () => boolean, signal: AbortSignal | undefined): Promise<string[]> {
    const { tab } = this;
    if (tab.lost || tab.dialogs.open) return [];
    if (tab.loading.pending)
      return [`The page is still busy: it is waiting for ${clip(tab.loading.pending.url, 200)}.`];
    using call = new Call(tab.session, tab, 'see the page', {}, LOOK_MS, { signal });
    const end = performance.now() + SETTLE_MS;
    const look = (): Promise<string[]> =>
      acrossNavigations(call, async () => {
        await this.#settle(call, journal, end);
        return tab.loading.pending ? [] : this.#describe(await captureView(call, tab.top, null, null));
      });
    try {
      let lines = await look();
      const isSilent = (): boolean => !hasNews() && !this.#busy && journal.problems().length === 0;
      if (lines.length === 0 && isSilent() && (await this.#reacts(call, journal, hasNews))) lines = await look();
      if (lines.length === 0 && !hasNews() && this.report === 'changes') lines = [this.#nothing(journal)];
      return this.#busy ? [...lines, `The page is still busy: ${this.#busy}.`] : lines;
    } catch (error) {
      // A dialog or the tab's end has a notice of its own.
      return hasCode(error, 'timeout') ? ['The page is still busy, and could not be looked at.'] : [];
    } finally {
      this.end();
    }
  }

  /** What has changed by now, with no wait for more. */
  async lookAfterFailure(signal: AbortSignal | undefined): Promise<string[]> {
    const { tab } = this;
    if (!this.#before || tab.lost || tab.obstacle()) return [];
    using call = new Call(tab.session, tab, 'see the page', {}, LOOK_MS / 5, { signal });
    const view = await captureView(call, tab.top, null, null).catch(() => undefined);
    return view ? this.#describe(view) : [];
  }

  /** Tells the page that what changes from now on does so by itself. */
  end(): void {
    if (!this.tab.dialogs.open) for (const frame of this.#frames()) frame.send('setActing', false).catch(() => {});
  }

  #nothing({ requests }: Journal): string {
    const apart = this.#restless > 0 ? ', apart from what changes by itself' : '';
    return `Nothing changed${requests > 0 ? ' on the page' : ''}${apart}.${requests > 0 ? ` Requests made: ${requests}.` : ''}`;
  }

  #frames(): Frame[] {
    const { tab } = this;
    const sources = new Set((this.#before?.lines ?? []).filter(({ seen }) => seen).map(({ source }) => source));
    return [...new Set([tab.top, ...sources])]
      .filter(({ context }) => tab.frames.has(context))
      .slice(0, FRAMES_AWAITED);
  }

  /** Waits until the requests and the rendering that the action set off have ended, or the time has. */
  async #settle(call: Call, journal: Journal, end: number): Promise<void> {
    const { tab } = this;
    const { loading, requests } = tab;
    const left = (): number => Math.max(end - performance.now(), 0);
    const open = (): string[] => [
      ...[...journal.awaited].flatMap(([id, label]) => (requests.open.has(id) ? label : [])),
      ...[...journal.unreported.values()].flatMap(({ label, commits }) => (commits === loading.commits ? label : [])),
    ];
    for (;;) {
      await tab.until(call, () => !loading.pending && loading.stage !== 'commit' && open().length === 0, left());
      if (loading.pending) {
        this.#busy = `it is waiting for ${clip(loading.pending.url, 200)}`;
        return;
      }
      const { starts } = loading;
      const { size } = journal.awaited;
      const quiet = Promise.all(this.#frames().map((frame) => frame.run(call, 'awaitQuiet', left()).catch(() => true)));
      const isQuiet = await unlessLeft(call, quiet, () => loading.starts !== starts);
      const [request] = open();
      this.#busy = request
        ? `it is waiting for ${request}`
        : isQuiet?.includes(false)
          ? 'it keeps changing'
          : undefined;
      if (loading.starts === starts && (left() === 0 || (!request && journal.awaited.size === size))) return;
    }
  }

  async #reacts(call: Call, journal: Journal, hasNews: () => boolean): Promise<boolean> {
    const { tab } = this;
    if (this.report !== 'changes') return false;
    const { size } = journal.awaited;
    const inBrowser = tab.until(
      call,
      () => journal.awaited.size !== size || tab.loading.starts !== this.#starts || hasNews(),
      REACTION_MS,
    );
    const inPages = this.#frames().map((frame) => frame.run(call, 'awaitChange', REACTION_MS).catch(() => true));
    return Promise.race([inBrowser, ...inPages].map((reaction) => reaction.then((did) => did || inBrowser)));
  }

  #describe(after: View): string[] {
    const before = this.#before;
    if (this.report === 'page') return [briefView(after, '')];
    if (!before) return [briefView(after, pageHeading(after))];
    if (after.document !== before.document)
      return [briefView(after, `Navigated to ${pageHeading(after).replace('Page ', '')}`)];
    if (this.report === 'viewport') {
      const known = new Set(before.lines.filter(({ seen }) => seen).map(({ text }) => text));
      const fresh = after.lines.filter(({ seen, text, restless }) => seen && !known.has(text) && restless !== 'ticker');
      return fresh.length > 0 ? ['Now in view:', ...listLines(fresh, '', SCROLL_TOKENS)] : [];
    }
    const changes = compare(before.lines, after.lines);
    this.#restless = changes.restless;
    const isMoved = after.url !== before.url;
    // An app that swaps its whole view has as good as navigated.
    if (isMoved && changes.removed.length > before.lines.length / 2 && changes.added.length > 10) {
      return [briefView(after, `Navigated to ${pageHeading(after).replace('Page ', '')}`)];
    }
    const isRetitled = after.title.replace(/\d+/g, '') !== before.title.replace(/\d+/g, '');
    const lines = describeChanges(changes, DIFF_TOKENS);
    const heading =
      isMoved || isRetitled || (lines.length === 0 && after.title !== before.title) ? [pageHeading(after)] : [];
    return [...heading, ...lines];
  }
}
