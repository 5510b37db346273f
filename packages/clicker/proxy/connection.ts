import { BROWSER_CRASHED_CLOSE_CODE } from '#protocol/errors.ts';
import { Failure, hasCode } from '#protocol/failure.ts';
import { isCommandName } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import type { Browser } from '../browser/browser.ts';
import type { Session, SessionOptions } from '../engine/session.ts';
import { Guest, type Service } from '../hosting/guest.ts';
import type { Hosting } from '../hosting/settings.ts';
import type { Slot } from '../hosting/slots.ts';
import { log } from '../log.ts';
import { capabilitiesOf } from './capabilities.ts';
import { errorMessage, type Incoming, parseMessage } from './message.ts';
import type { Outbox } from './outbox.ts';
import { RawCommands } from './raw-commands.ts';

const PREFIX = 'vibium:';
const NORMAL_CLOSE = 1000;
const SERVER_ENDED_CLOSE = 1001;
const FORBIDDEN_CLOSE = 1008;
const LAUNCH_FAILED_CLOSE = 1011;

/** One client, and the browser that lives as long as it stays. */
export class Connection {
  readonly #hosting: Hosting;
  readonly #guest: Guest;
  readonly #raw: RawCommands;
  readonly #browser: Promise<Browser>;
  #session: Promise<Session> | undefined;
  #hasAskedToEnd = false;

  constructor(
    private readonly outbox: Outbox,
    private readonly slot: Slot,
    service: Service,
  ) {
    log.info('A client connected');
    this.#hosting = service.hosting;
    this.#guest = new Guest(service);
    this.#raw = new RawCommands(outbox, service.hosting.isRemote ? this.#guest.safety : undefined);
    this.#browser = this.#guest.browser.then((browser) => this.#attach(browser));
    // The client hears of a failed launch in the answer to its first command.
    this.#browser.catch((error: unknown) => this.#guest.hasLeft || log.error(Failure.from(error).message));
  }

  receive(text: string): void {
    const command = parseMessage(text, this.#hosting.maxMessageBytes);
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

  /** Called by the slot, however the session ends. */
  async close(reason: string): Promise<void> {
    if (!this.#hasAskedToEnd) this.outbox.close(SERVER_ENDED_CLOSE, reason);
    await this.#guest.close();
  }

  #attach(browser: Browser): Browser {
    browser.raw.onMessage((message) => this.#raw.deliver(message));
    browser.gone.addEventListener('abort', () => {
      const { reason } = browser.gone;
      this.#raw.failAll(reason);
      // The engine's own calls fail within this turn of the event loop.
      if (hasCode(reason, 'browser crashed'))
        setImmediate(() => this.outbox.close(BROWSER_CRASHED_CLOSE_CODE, reason.message));
      else if (!this.#guest.hasLeft) setImmediate(() => this.outbox.close(FORBIDDEN_CLOSE, reason.message));
    });
    return browser;
  }

  async #start(options: SessionOptions): Promise<Session> {
    await this.#browser;
    return this.#guest.start({
      ...options,
      onEvent: ({ name, params }) => this.outbox.send({ type: 'event', method: PREFIX + name, params }),
    });
  }

  async #handle(command: Incoming): Promise<void> {
    using _ = this.slot.busy();
    const { id, method, params } = command;
    const answer = (result: object): void => this.outbox.send({ type: 'success', id, result });
    if (method === 'session.status' && !this.#session) {
      await this.#browser;
      return answer({ ready: true, message: 'Ready for session.new, or for any command.' });
    }
    if (method === 'session.new') return answer(await this.#newSession(params));
    if (method === 'session.end' || method === 'browser.close') {
      this.#hasAskedToEnd = true;
      await this.slot.end('A client left');
      answer({});
      return this.outbox.close(NORMAL_CLOSE, 'The session has ended.');
    }
    this.#session ??= this.#start({});
    const session = await this.#session;
    if (!method.startsWith(PREFIX)) return await this.#raw.send(session, command);
    const name = method.slice(PREFIX.length);
    if (!isCommandName(name)) throw new Failure('unknown command', `There is no command ${quote(method)}.`);
    answer(await this.#guest.run(session, name, params));
  }

  async #newSession(params: object): Promise<object> {
    if (this.#session) throw new Failure('session not created', 'This connection has a session already.');
    this.#session = this.#start({ capabilities: capabilitiesOf(params, this.#hosting.isRemote), dialogs: 'leave' });
    try {
      return (await this.#session).created;
    } catch (error) {
      // Wrong capabilities leave the way open for another try.
      if (hasCode(error, 'invalid argument')) this.#session = undefined;
      throw error;
    }
  }
}
