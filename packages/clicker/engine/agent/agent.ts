import { Failure } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { type CommandName, commands, type Result, showResult } from '#protocol/table.ts';
import { launchBrowser } from '../../browser/launch.ts';
import type { CallOptions } from '../call.ts';
import { dispatch } from '../dispatch.ts';
import { Session } from '../session.ts';
import type { Tab } from '../tab.ts';

export interface AgentOptions {
  launch: LaunchOptions;
  /** No later call will come, so dialogs are answered at once. */
  isOneShot?: boolean;
  downloadFolder?: string;
}

export interface Reply<Name extends CommandName> {
  result: Result<Name>;
  /** The result in words, with all that the agent must be told beside it. */
  text: string;
}

/** A browser as the MCP and CLI doors use it: started when first needed, with a current tab, and answering in words. */
export class Agent {
  #launch: LaunchOptions;
  #session: Promise<Session> | undefined;
  #current: Tab | undefined;
  /** What happened between calls, to be told with the next reply. */
  #notices: string[] = [];

  constructor(private readonly options: AgentOptions) {
    this.#launch = options.launch;
  }

  /** Starts the browser unless it is running, and says which. */
  async launch(overrides: LaunchOptions): Promise<string> {
    const running = await this.#session?.catch(() => undefined);
    const isNew = !running || running.browser.gone.aborted;
    if (isNew) this.#launch = { ...this.options.launch, ...overrides };
    const { browser } = await this.#ready();
    const lacksDisplay = browser.headless && !this.#launch.headless ? ', since there is no display' : '';
    const mode = `${browser.product}, ${browser.headless ? `headless${lacksDisplay}` : 'with a window'}`;
    const differs = !isNew && overrides.headless !== undefined && overrides.headless !== browser.headless;
    const advice = differs ? ' Quit it first to change that.' : '';
    return this.#withNotices(isNew ? `Started ${mode}.` : `A browser is running already: ${mode}.${advice}`);
  }

  async run<Name extends CommandName>(name: Name, params: object, options: CallOptions = {}): Promise<Reply<Name>> {
    const session = await this.#ready();
    try {
      const onPage = 'context' in commands[name].params.shape ? { context: (await this.#tab(session)).context } : {};
      const onNotes = (notes: string[]): void => void this.#notices.push(...notes);
      const result = await dispatch(session, name, { ...params, ...onPage }, { ...options, onNotes });
      return { result, text: this.#withNotices(showResult(name, result)) };
    } catch (error) {
      const { code, message, data } = Failure.from(error);
      throw new Failure(code, this.#withNotices(message), data);
    }
  }

  async quit(): Promise<string> {
    const starting = this.#session;
    this.#session = undefined;
    this.#current = undefined;
    this.#notices = [];
    const session = await starting?.catch(() => undefined);
    const wasRunning = session && !session.browser.gone.aborted;
    await session?.browser.close();
    return wasRunning ? 'Closed the browser.' : 'No browser was running.';
  }

  #withNotices(text: string): string {
    return [...this.#notices.splice(0), text].filter(Boolean).join('\n');
  }

  async #ready(): Promise<Session> {
    this.#session ??= this.#start();
    const starting = this.#session;
    try {
      const session = await starting;
      if (!session.browser.gone.aborted) return session;
      if (this.#session === starting) {
        this.#notices.push(
          `${session.browser.gone.reason.message} A new browser was started, with no pages or refs from before.`,
        );
        this.#session = undefined;
        this.#current = undefined;
      }
    } catch (error) {
      if (this.#session === starting) this.#session = undefined;
      throw error;
    }
    return this.#ready();
  }

  async #start(): Promise<Session> {
    const { isOneShot, downloadFolder } = this.options;
    const browser = await launchBrowser(this.#launch);
    return Session.start(browser, { isAgent: true, dialogs: isOneShot ? 'answer' : 'hold', downloadFolder });
  }

  /** The current tab. When it is lost another takes its place, and the reply says so. */
  async #tab(session: Session): Promise<Tab> {
    const last = this.#current;
    if (last && !last.lost) return last;
    const next = [...session.tabs.values()].findLast((tab) => !tab.lost) ?? (await session.newTab(false));
    if (last)
      this.#notices.push(
        `The current tab ${last.lost?.code === 'page crashed' ? 'crashed' : 'was closed'}. The current tab is now ${next.loading.url}.`,
      );
    this.#current = next;
    return next;
  }
}
