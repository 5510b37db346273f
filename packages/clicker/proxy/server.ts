import type { Server } from 'bun';
import { Failure, messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { MAX_MESSAGE_BYTES } from '#protocol/limits.ts';
import { refusalOf } from '../admission.ts';
import { log } from '../log.ts';
import { Connection } from './connection.ts';
import { Outbox } from './outbox.ts';

export interface ServerOptions {
  port: number;
  token: string | undefined;
  launch: LaunchOptions;
}

interface Peer {
  connection?: Connection;
  outbox?: Outbox;
}

const PORT_TRIES = 20;

function listen(hostname: string, port: number, { token, launch }: ServerOptions): Server<Peer> {
  return Bun.serve<Peer>({
    hostname,
    port,
    development: false,
    reusePort: false,
    fetch(request, server) {
      const refusal = refusalOf(request, token);
      if (refusal) {
        log.warn({ status: refusal.status, origin: request.headers.get('origin') }, 'Refused a connection');
        return refusal;
      }
      if (!['/', '/session'].includes(new URL(request.url).pathname)) {
        return new Response('Connect at / or /session.\n', { status: 404 });
      }
      if (server.upgrade(request, { data: {} })) return undefined;
      return new Response('This is a WebDriver BiDi server. Connect with a WebSocket.\n', { status: 426 });
    },
    websocket: {
      maxPayloadLength: MAX_MESSAGE_BYTES,
      // A client that is paused in a debugger answers no ping, and must keep its browser.
      idleTimeout: 0,
      open(socket) {
        socket.data.outbox = new Outbox(socket);
        socket.data.connection = new Connection(socket.data.outbox, launch);
      },
      message: (socket, message) => socket.data.connection?.receive(message.toString()),
      drain: (socket) => socket.data.outbox?.drain(),
      close: (socket) => void socket.data.connection?.close(),
    },
  });
}

function isInUse(error: unknown): boolean {
  return Reflect.get(Object(error), 'code') === 'EADDRINUSE';
}

function hasIpv6(): boolean {
  try {
    Bun.listen({ hostname: '::1', port: 0, socket: { data: () => {} } }).stop();
    return true;
  } catch {
    return false;
  }
}

/** Listens on both loopback addresses, since `localhost` may mean either, and gives the port. */
export function startServer(options: ServerOptions): number {
  for (let tries = 1; ; tries++) {
    let first: Server<Peer> | undefined;
    try {
      first = listen('127.0.0.1', options.port, options);
      const port = first.port ?? options.port;
      if (hasIpv6()) listen('::1', port, options);
      log.debug({ port }, 'Listening');
      return port;
    } catch (error) {
      void first?.stop();
      if (isInUse(error) && options.port === 0 && tries < PORT_TRIES) continue;
      const cause = isInUse(error) ? 'it is in use. Choose another with --port, or 0 for any' : messageOf(error);
      throw new Failure('connection failed', `Could not listen on port ${options.port}: ${cause}.`);
    }
  }
}
