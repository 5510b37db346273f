import type { Session } from '../session.ts';
import { ConsoleLog } from './console-log.ts';
import { type RequestEntry, RequestLog } from './request-log.ts';

/** A session's console and network. Nothing is kept until it is started, and what is kept is not yet scrubbed or masked. */
class Logs {
  readonly console: ConsoleLog;
  readonly network: RequestLog;

  constructor(session: Session) {
    this.console = new ConsoleLog(session);
    this.network = new RequestLog(session);
  }

  async start(): Promise<void> {
    await Promise.all([this.console.start(), this.network.start()]);
  }

  /** The requests of all pages, oldest first. */
  requests(): RequestEntry[] {
    return this.network.entries();
  }
}

const bySession = new WeakMap<Session, Logs>();

export function logsOf(session: Session): Logs {
  return bySession.getOrInsertComputed(session, () => new Logs(session));
}
