import { createInterface } from 'node:readline';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import {
  ErrorCode,
  type JSONRPCMessage,
  JSONRPCMessageSchema,
  LATEST_PROTOCOL_VERSION,
} from '@modelcontextprotocol/sdk/types.js';
import { MAX_MESSAGE_BYTES } from '#protocol/limits.ts';
import { depthRefusal, idOfRefused, sizeRefusal } from '../hosting/message-limits.ts';
import { write } from '../output.ts';
import { createServer, type ServerOptions } from './server.ts';

/** How long the requests that were piped in may still run after stdin has ended. */
const LAST_ANSWERS_MS = 2000;

/** What the SDK demands of `initialize`, and people who try the server by hand leave out. */
const INITIALIZE_DEFAULTS = {
  protocolVersion: LATEST_PROTOCOL_VERSION,
  capabilities: {},
  clientInfo: { name: 'unknown', version: '0' },
};

/** One message a line. Unlike the SDK's transport, this one answers a line that it cannot read, and tells when input ends. */
class LineTransport implements Transport {
  onmessage?: (message: JSONRPCMessage) => void;
  readonly #open = new Set<unknown>();
  readonly #finished = Promise.withResolvers<void>();
  #hasEnded = false;

  get finished(): Promise<void> {
    return this.#finished.promise;
  }

  async start(): Promise<void> {
    createInterface({ input: process.stdin })
      .on('line', (line) => this.#read(line.replace(/^\ufeff/, '')))
      .on('close', () => {
        this.#hasEnded = true;
        setTimeout(this.#finished.resolve, this.#open.size > 0 ? LAST_ANSWERS_MS : 0);
      });
  }

  async send(message: object): Promise<void> {
    write('stdout', `${JSON.stringify(message)}\n`);
    if (!('method' in message)) this.#open.delete(Reflect.get(message, 'id'));
    if (this.#hasEnded && this.#open.size === 0) this.#finished.resolve();
  }

  async close(): Promise<void> {
    this.#finished.resolve();
  }

  #read(line: string): void {
    if (!line.trim()) return;
    const refuse = (id: unknown, code: ErrorCode, message: string): void =>
      void this.send({ jsonrpc: '2.0', id: id ?? null, error: { code, message } });
    const excess = sizeRefusal(Buffer.byteLength(line), MAX_MESSAGE_BYTES) ?? depthRefusal(line);
    if (excess) {
      refuse(idOfRefused(line), ErrorCode.InvalidRequest, excess.message);
      return;
    }
    let json: unknown;
    try {
      json = JSON.parse(line);
    } catch {
      refuse(null, ErrorCode.ParseError, 'Parse error: the line is not JSON.');
      return;
    }
    const { data: message } = JSONRPCMessageSchema.safeParse(json);
    if (!message) {
      refuse(
        Object(json).id,
        ErrorCode.InvalidRequest,
        'Invalid request: it needs "jsonrpc":"2.0", a method, and an id.',
      );
      return;
    }
    if ('method' in message) {
      if ('id' in message) this.#open.add(message.id);
      if (message.method === 'notifications/cancelled') this.#open.delete(message.params?.requestId);
      if (message.method === 'initialize') message.params = { ...INITIALIZE_DEFAULTS, ...message.params };
    }
    this.onmessage?.(message);
  }
}

/** Serves until stdin ends. */
export async function serveStdio(options: ServerOptions): Promise<void> {
  const transport = new LineTransport();
  await createServer(options).server.connect(transport);
  await transport.finished;
}
