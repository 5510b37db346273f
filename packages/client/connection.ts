import type { Socket } from 'node:net';
import type WebSocket from 'ws';
import { BROWSER_CRASHED_CLOSE_CODE } from '../protocol/errors.ts';
import { MAX_MESSAGE_BYTES } from '../protocol/limits.ts';
import { debug } from './debug.ts';
import { callSite, type ErrorReport, errorFrom, reportOf } from './error-codes.ts';
import type { Commands } from './generated/commands.ts';
import { openSocket } from './socket.ts';

type Incoming =
  | { type: 'success'; id: number; result: never }
  | ({ type: 'error'; id: number } & ErrorReport)
  | { type: 'event'; method: string; params: object };

function parse(text: string): Incoming | undefined {
  try {
    const message = JSON.parse(text);
    return ['success', 'error', 'event'].includes(message.type) ? message : undefined;
  } catch {
    return undefined;
  }
}

/** A command as text, or the reason why it cannot be sent. */
function serialize(command: { id: number; method: string; params: object }): string | ErrorReport {
  const refusal = (reason: string): ErrorReport => ({
    error: 'invalid argument',
    message: `Could not send ${command.method}: ${reason}.`,
  });
  try {
    const text = JSON.stringify(command);
    if (Buffer.byteLength(text) <= MAX_MESSAGE_BYTES) return text;
    return refusal(`it is larger than ${MAX_MESSAGE_BYTES / 2 ** 20} MiB. Send the data in parts`);
  } catch (error) {
    return refusal(`its parameters are not JSON (${reportOf(error).message})`);
  }
}

/** What a server means by the status with which it refuses a handshake. */
const REFUSALS: Record<string, string> = {
  401: ' The token is missing or wrong.',
  403: ' The server does not know itself by that name: see its --allowed-hosts.',
  503: ' The server is full (its --max-sessions), or is shutting down. Try again.',
};

/** A BiDi connection. It keeps the process alive only while a call is waiting. */
export class Connection {
  onEvent: (method: string, params: object) => void = () => {};
  onClose: () => void = () => {};
  #nextId = 1;
  #closedBy: ErrorReport | undefined;
  #socket: Socket | undefined;
  readonly #pending = new Map<number, { resolve(result: never): void; fail(report: ErrorReport): void }>();

  private constructor(private readonly ws: WebSocket) {
    ws.on('upgrade', ({ socket }) => {
      this.#socket = socket;
    });
    ws.on('message', (data) => {
      const message = parse(data.toString());
      if (message) this.#receive(message);
      else this.close({ error: 'connection failed', message: 'The server does not speak WebDriver BiDi.' });
    });
    ws.on('close', (code, reason) => {
      const hasCrashed = code === BROWSER_CRASHED_CLOSE_CODE;
      const message = hasCrashed ? `${reason}` : `The connection to clicker was lost. ${reason}`.trim();
      this.close({ error: hasCrashed ? 'browser crashed' : 'connection failed', message });
      this.onClose();
    });
  }

  static open(url: string, token: string | undefined, site: Error): Promise<Connection> {
    return new Promise((resolve, reject) => {
      const fail = (error: unknown): void => {
        const cause = Object(error).message || Object(error).code;
        const hint = REFUSALS[/\b(401|403|503)\b/.exec(cause)?.[0] ?? ''] ?? '';
        const [shown] = String(url).split('?');
        reject(
          errorFrom(
            {
              error: 'connection failed',
              message: `Could not connect to ${shown}: ${cause}.${hint}`,
              data: { url: shown },
            },
            site,
          ),
        );
      };
      try {
        const ws = openSocket(url, token);
        const connection = new Connection(ws);
        ws.on('error', fail).on('open', () => resolve(connection));
      } catch (error) {
        fail(error);
      }
    });
  }

  /** Runs a command of the command table. */
  call<Name extends keyof Commands>(
    name: Name,
    params: Commands[Name]['params'],
    site?: Error,
  ): Promise<Commands[Name]['result']> {
    return this.send(`vibium:${name}`, params, site);
  }

  send<Result>(method: string, params: object, site = callSite()): Promise<Result> {
    return new Promise((resolve, reject) => {
      const fail = (report: ErrorReport): void => reject(errorFrom(report, site));
      if (this.#closedBy) return fail(this.#closedBy);
      const id = this.#nextId++;
      const text = serialize({ id, method, params });
      if (typeof text !== 'string') return fail(text);
      debug('Sending', { id, method });
      this.#pending.set(id, { resolve, fail });
      this.#socket?.ref();
      this.ws.send(text);
    });
  }

  /** Makes all later calls fail with the reason, and those that are waiting when the connection closes. */
  refuseCalls(reason: ErrorReport): void {
    this.#closedBy ??= reason;
  }

  close(reason: ErrorReport): void {
    this.refuseCalls(reason);
    for (const { fail } of this.#pending.values()) fail(this.#closedBy ?? reason);
    this.#pending.clear();
    this.ws.terminate();
  }

  #receive(message: Incoming): void {
    if (message.type === 'event') {
      this.onEvent(message.method, message.params);
      return;
    }
    debug('Received', { id: message.id, type: message.type });
    const pending = this.#pending.get(message.id);
    this.#pending.delete(message.id);
    if (this.#pending.size === 0) this.#socket?.unref();
    if (message.type === 'success') pending?.resolve(message.result);
    else pending?.fail(this.#closedBy ?? message);
  }
}
