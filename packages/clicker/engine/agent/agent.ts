import type { Command } from '#protocol/command.ts';
import { Failure, hasCode } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { type CommandName, commands, type Result } from '#protocol/table.ts';
import { openBrowser } from '../../browser/open.ts';
import type { OnProgress } from '../../install/progress.ts';
import type { CallOptions } from '../call.ts';
import { dispatch } from '../dispatch.ts';
import { finishRecordings } from '../records/video.ts';
import type { Folders } from '../safety/folders.ts';
import { Safety } from '../safety/safety.ts';
import type { Session } from '../session.ts';
import { startSession } from '../start.ts';
import type { Tab } from '../tab.ts';
import { Effects, type Report } from './effects.ts';
import { Journals } from './journal.ts';
import { AgentTabs } from './tabs.ts';
import { type Reader, wordDialog, wordFailure, wordResult } from './wording.ts';

export interface AgentOptions {
  launch: LaunchOptions;
  /** No later call will come, so dialogs are answered at once, and effects are of no use. */
  isOneShot?: boolean;
  reader?: Reader;
  downloadFolder?: string;
  /** Limits the files that commands may read and write. */
  folders?: Folders;
  /** Hears how a browser's download is going, on a machine that has none. */
  onProgress?: OnProgress;
}

export interface Reply<Name extends CommandName> {
  result: Result<Name>;
  /** The result in words, with all that the agent must be told beside it. */
  text: string;
}

interface Running {
  session: Session;
  tabs: AgentTabs;
  journals: Journals;
}

const REPORTS: Partial<Record<CommandName, Report>> = {
  navigate: 'page',
  back: 'page',
  forward: 'page',
  reload: 'page',
  history: 'page',
  scroll: 'viewport',
  scrollIntoView: 'viewport',
  mouseWheel: 'viewport',
};
/** What these answer when a dialog has stopped them half-way. */
const INTERRUPTED: Partial<Record<CommandName, (tab: Tab) => object | undefined>> = {
  evaluate: () => ({ value: { $type: 'undefined', value: null } }),
  navigate: ({ loading, dialogs }) =>
    dialogs.open?.type === 'beforeunload' ? undefined : { url: loading.url, status: loading.status, title: '' },
};
const MATCHES_LISTED = 10;

/** A browser as the MCP and CLI doors use it: started when first needed, with a current tab, and answering in words. */
export class Agent {
  #launch: LaunchOptions;
  #safety: Safety | undefined;
  #running: Promise<Running> | undefined;
  /** What happened between calls, to be told with the next reply. */
  #notices: string[] = [];
  /** The effects of an action that a dialog has halted, to be reported when that is answered. */
  #halted: { tab: Tab; effects: Effects } | undefined;

  constructor(private readonly options: AgentOptions) {
    this.#launch = options.launch;
  }

  /** Starts the browser unless it is running, and says which. */
  async launch(overrides: LaunchOptions): Promise<string> {
    const running = await this.#running?.catch(() => undefined);
    const isNew = !running || running.session.browser.gone.aborted;
    if (isNew) this.#launch = { ...this.options.launch, ...overrides };
    const { browser } = (await this.#ready()).session;
    const lacksDisplay = browser.headless && !this.#launch.headless ? ', since there is no display' : '';
    const mode = `${browser.product}, ${browser.headless ? `headless${lacksDisplay}` : 'with a window'}`;
    const differs = !isNew && overrides.headless !== undefined && overrides.headless !== browser.headless;
    const advice = differs ? ' Quit it first to change that.' : '';
    return this.#reply([isNew ? `Started ${mode}.` : `A browser is running already: ${mode}.${advice}`]);
  }

  async run<Name extends CommandName>(name: Name, given: object, options: CallOptions = {}): Promise<Reply<Name>> {
    const running = await this.#ready();
    const { session, tabs } = running;
    const { isOneShot, reader = 'shell' } = this.options;
    const declared: Command = commands[name];
    const params = name === 'find' && !isOneShot ? { limit: MATCHES_LISTED, ...given } : given;
    const onNotes = (notes: string[]): void => void this.#notices.push(...notes);
    try {
      if (tabs.isCurrentLost && declared.acts && name !== 'navigate') {
        throw new Failure('no such frame', 'Nothing was done, since the tab that it was meant for is gone.');
      }
      const tab = 'context' in declared.params.shape ? await tabs.current() : undefined;
      const run = (): Promise<Result<Name>> =>
        dispatch(session, name, { ...params, ...(tab && { context: tab.context }) }, { ...options, onNotes });
      const { result, effects } =
        tab && declared.acts && !isOneShot
          ? await this.#act(running, tab, name, run, options.signal)
          : { result: await run(), effects: [] };
      const said = [wordResult(name, result, reader), ...effects, ...(isOneShot ? [] : await tabs.takeNews())];
      return { result, text: this.#reply([...said, ...(tab?.dialogs.open ? [wordDialog(tab.dialogs.open)] : [])]) };
    } catch (error) {
      const { code, message, data } = Failure.from(error);
      throw new Failure(code, this.#reply([wordFailure(code, message, reader), ...(await tabs.takeNews())]), data);
    }
  }

  async quit(): Promise<string> {
    const starting = this.#running;
    this.#running = undefined;
    this.#notices = [];
    const browser = (await starting?.catch(() => undefined))?.session.browser;
    const wasRunning = browser && !browser.gone.aborted;
    if (browser) await finishRecordings(browser);
    await browser?.close();
    return wasRunning ? 'Closed the browser.' : 'No browser was running.';
  }

  async #act<Name extends CommandName>(
    { tabs, journals }: Running,
    tab: Tab,
    name: Name,
    run: () => Promise<Result<Name>>,
    signal: AbortSignal | undefined,
  ): Promise<{ result: Result<Name>; effects: string[] }> {
    const hadDialog = tab.dialogs.open !== undefined;
    const resumed = name === 'dialog' && this.#halted?.tab === tab ? this.#halted.effects : undefined;
    const effects = resumed ?? new Effects(tab, REPORTS[name] ?? 'changes');
    if (!resumed) await effects.lookBefore(signal);
    using journal = journals.open(tab);
    const halts = (): boolean => tab.dialogs.open !== undefined && (!hadDialog || name === 'dialog');
    try {
      const result = await run().catch((error: unknown) => {
        const partial = hasCode(error, 'unexpected alert open') && halts() ? INTERRUPTED[name]?.(tab) : undefined;
        if (!partial) throw error;
        return partial as Result<Name>;
      });
      // A script is mostly a question, and its answer should not wait to see whether anything else comes of it.
      const lines = await effects.lookAfter(journal, () => name === 'evaluate' || tabs.hasNews, signal);
      const isPiped = name === 'evaluate' && this.options.reader !== 'model';
      return { result, effects: isPiped ? [] : [...lines, ...journal.problems()] };
    } catch (error) {
      // An action that failed may still have had an effect, such as a calendar that opened at the focus.
      const { code, message, data } = Failure.from(error);
      const wasTried = code === 'action failed' || message.includes('Failed check:');
      const lines = wasTried ? await effects.lookAfterFailure(signal) : [];
      effects.end();
      throw lines.length > 0 ? new Failure(code, [message, 'Meanwhile:', ...lines].join('\n'), data) : error;
    } finally {
      if (halts()) this.#halted = { tab, effects };
      else if (resumed) this.#halted = undefined;
    }
  }

  #reply(lines: string[]): string {
    const text = [...this.#notices.splice(0), ...lines].filter(Boolean).join('\n').toWellFormed();
    return this.#safety?.scrubber.text(text) ?? text;
  }

  async #ready(): Promise<Running> {
    this.#running ??= this.#start();
    const starting = this.#running;
    try {
      const running = await starting;
      const { gone } = running.session.browser;
      if (!gone.aborted) return running;
      if (this.#running === starting) {
        this.#notices.push(`${gone.reason.message} A new browser was started, with no pages or refs from before.`);
        this.#running = undefined;
      }
    } catch (error) {
      if (this.#running === starting) this.#running = undefined;
      throw error;
    }
    return this.#ready();
  }

  async #start(): Promise<Running> {
    const { isOneShot, downloadFolder, folders, onProgress } = this.options;
    this.#safety ??= await Safety.from(this.#launch, folders);
    const browser = await openBrowser(this.#launch, undefined, onProgress);
    try {
      const session = await startSession(browser, this.#launch, this.#safety, {
        isAgent: true,
        dialogs: isOneShot ? 'answer' : 'hold',
        downloadFolder,
      });
      // One command must not take a page away from the browser's user.
      if (isOneShot && browser.isBorrowed) browser.closeOnLeaving?.((await session.newTab(false)).context);
      const journals = new Journals(session);
      if (!isOneShot) await journals.listen();
      return { session, journals, tabs: new AgentTabs(session) };
    } catch (error) {
      await browser.close();
      throw error;
    }
  }
}
