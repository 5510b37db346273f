import type { Socket } from 'node:net';
import WebSocket from 'ws';
import { BROWSER_CRASHED_CLOSE_CODE } from '../protocol/errors.ts';
import { debug } from './debug.ts';
import { callSite, type ErrorReport, errorFrom } from './error-codes.ts';
import type { Commands } from './generated/commands.ts';

const HANDSHAKE_LIMIT_MS = 30_000;

type Incoming =
  | { type: 'success'; id: number; result: never }
  | ({ type: 'error'; id: number } & ErrorReport)
  | { type: 'event'; method: string; params: object };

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
    ws.on('message', (data) => this.#receive(JSON.parse(data.toString())));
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
        const hint = /\b401\b/.test(cause) ? ' The token is missing or wrong.' : '';
        const [shown] = url.split('?');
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
        const headers = token ? { Authorization: `Bearer ${token}` } : {};
        const ws = new WebSocket(url, {
          headers,
          maxPayload: 0,
          perMessageDeflate: false,
          handshakeTimeout: HANDSHAKE_LIMIT_MS,
        });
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
      const text = JSON.stringify({ id, method, params });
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
