import { BROWSER_CRASHED_CLOSE_CODE } from '#protocol/errors.ts';
import { Failure, hasCode } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { isCommandName } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import type { Browser } from '../browser/browser.ts';
import { openBrowser } from '../browser/open.ts';
import { dispatch } from '../engine/dispatch.ts';
import { Safety } from '../engine/safety/safety.ts';
import type { Session, SessionOptions } from '../engine/session.ts';
import { startSession } from '../engine/start.ts';
import { log } from '../log.ts';
import { capabilitiesOf } from './capabilities.ts';
import { errorMessage, type Incoming, parseMessage } from './message.ts';
import type { Outbox } from './outbox.ts';

const PREFIX = 'vibium:';
const NORMAL_CLOSE = 1000;
const LAUNCH_FAILED_CLOSE = 1011;

/** One client, and the browser that lives as long as it stays. */
export class Connection {
  readonly #left = new AbortController();
  readonly #browser: Promise<Browser>;
  #session: Promise<Session> | undefined;
  /** The ids of the raw commands that the browser has not answered. */
  readonly #unanswered = new Set<number>();

  constructor(
    private readonly outbox: Outbox,
    private readonly launch: LaunchOptions,
  ) {
    log.info('A client connected');
    this.#browser = openBrowser(launch, this.#left.signal).then((browser) => this.#attach(browser));
    // The client hears of a failed launch in the answer to its first command.
    this.#browser.catch((error: unknown) => this.#left.signal.aborted || log.error(Failure.from(error).message));
  }

  receive(text: string): void {
    const command = parseMessage(text);
    if ('fault' in command) {
      this.outbox.send(errorMessage(command.id, command.fault));
      return;
    }
    this.#handle(command).catch(async (error: unknown) => {
      this.outbox.send(errorMessage(command.id, error));
      await this.#browser.catch(() =>
        setImmediate(() => this.outbox.close(LAUNCH_FAILED_CLOSE, 'The browser could not be started.')),
      );
    });
  }

  async close(): Promise<void> {
    if (!this.#left.signal.aborted) log.info('A client left');
    this.#left.abort();
    await (await this.#browser.catch(() => undefined))?.close();
  }

  #attach(browser: Browser): Browser {
    browser.raw.onMessage((message) => {
      this.#unanswered.delete(Reflect.get(message, 'id'));
      this.outbox.send(message);
    });
    browser.gone.addEventListener('abort', () => {
      const { reason } = browser.gone;
      if (!hasCode(reason, 'browser crashed')) return;
      for (const id of this.#unanswered) this.outbox.send(errorMessage(id, reason));
      // The engine's own calls fail within this turn of the event loop.
      setImmediate(() => this.outbox.close(BROWSER_CRASHED_CLOSE_CODE, reason.message));
    });
    return browser;
  }

  async #start(options: SessionOptions): Promise<Session> {
    return startSession(await this.#browser, this.launch, await Safety.from(this.launch), {
      ...options,
      onEvent: ({ name, params }) => this.outbox.send({ type: 'event', method: PREFIX + name, params }),
    });
  }

  async #handle(command: Incoming): Promise<void> {
    const { id, method, params } = command;
    const answer = (result: object): void => this.outbox.send({ type: 'success', id, result });
    if (method === 'session.status' && !this.#session) {
      await this.#browser;
      return answer({ ready: true, message: 'Ready for session.new, or for any command.' });
    }
    if (method === 'session.new') return answer(await this.#newSession(params));
    if (method === 'session.end' || method === 'browser.close') {
      await this.close();
      answer({});
      return this.outbox.close(NORMAL_CLOSE, 'The session has ended.');
    }
    this.#session ??= this.#start({});
    const session = await this.#session;
    if (!method.startsWith(PREFIX)) {
      session.browser.gone.throwIfAborted();
      this.#unanswered.add(id);
      return session.browser.raw.send(command);
    }
    const name = method.slice(PREFIX.length);
    if (!isCommandName(name)) throw new Failure('unknown command', `There is no command ${quote(method)}.`);
    answer(await dispatch(session, name, params));
  }

  async #newSession(params: object): Promise<object> {
    if (this.#session) throw new Failure('session not created', 'This connection has a session already.');
    this.#session = this.#start({ capabilities: capabilitiesOf(params), dialogs: 'leave' });
    try {
      return (await this.#session).created;
    } catch (error) {
      // Wrong capabilities leave the way open for another try.
      if (hasCode(error, 'invalid argument')) this.#session = undefined;
      throw error;
    }
  }
}
