import type { Server, WebSocketHandler } from 'bun';
import { Failure, messageOf } from '#protocol/failure.ts';
import { VERSION } from '#protocol/version.ts';
import { log } from '../log.ts';
import { drainOnTerminate } from '../shutdown.ts';
import { refusalOf } from './admission.ts';
import { Refusal } from './refusal.ts';
import type { Hosting } from './settings.ts';
import type { Slots } from './slots.ts';

const PORT_TRIES = 20;

/** What answers the requests that were let in. */
export interface Door<Peer = undefined> {
  /** May throw a `Refusal`. */
  answer(request: Request, path: string, server: Server<Peer>): Promise<Response | undefined>;
  /** The body for a refusal: text, or a value to be sent as JSON. */
  word(refusal: Refusal, path: string): string | object;
  websocket?: WebSocketHandler<Peer>;
}

/** A probe has no token and uses any name, so everyone gets the status, and only a client gets more. */
function health(isAdmitted: boolean, { maxSessions }: Hosting, slots: Slots): Response {
  const details = isAdmitted ? { version: VERSION, sessions: slots.size, maxSessions } : {};
  const { isDraining } = slots;
  return Response.json({ status: isDraining ? 'draining' : 'ok', ...details }, { status: isDraining ? 503 : 200 });
}

function bind<Peer>(hostname: string, port: number, hosting: Hosting, slots: Slots, door: Door<Peer>): Server<Peer> {
  return Bun.serve<Peer>({
    hostname,
    port,
    development: false,
    reusePort: false,
    // The doors count for themselves, so that their refusal can name the limit.
    maxRequestBodySize: Number.MAX_SAFE_INTEGER,
    websocket: door.websocket ?? { message: () => {} },
    async fetch(request, server) {
      const path = URL.parse(request.url, 'http://localhost')?.pathname ?? '';
      const stranger = refusalOf(request, hosting);
      if (path === '/health' && ['GET', 'HEAD'].includes(request.method)) return health(!stranger, hosting, slots);
      try {
        if (stranger) throw stranger;
        // A command has a deadline of its own, which may be far beyond Bun's ten seconds.
        server.timeout(request, 0);
        return await door.answer(request, path, server);
      } catch (error) {
        const refusal = error instanceof Refusal ? error : new Refusal(500, 'unknown error', messageOf(error));
        const { status, headers } = refusal;
        // Nothing that the client wrote is logged, since any of it may hold the token.
        if (stranger || status >= 500)
          log.warn({ status, from: server.requestIP(request)?.address }, `Refused a request: ${refusal.message}`);
        const body = door.word(refusal, path);
        return typeof body === 'string'
          ? new Response(`${body}\n`, { status, headers })
          : Response.json(body, { status, headers });
      }
    },
  });
}

function isInUse(error: unknown): boolean {
  return Reflect.get(Object(error), 'code') === 'EADDRINUSE';
}

function canBind(hostname: string): boolean {
  try {
    Bun.listen({ hostname, port: 0, socket: { data: () => {} } }).stop();
    return true;
  } catch {
    return false;
  }
}

/** Starts to listen, and gives the host and port as a URL writes them. */
export function listen<Peer>(hosting: Hosting, slots: Slots, door: Door<Peer>): string {
  const { host = 'localhost', drainMs } = hosting;
  // `localhost` may mean either loopback address.
  const address = host === 'localhost' ? '127.0.0.1' : host.replace(/^\[|\]$/g, '');
  for (let tries = 1; ; tries++) {
    let first: Server<Peer> | undefined;
    try {
      first = bind(address, hosting.port, hosting, slots, door);
      const port = first.port ?? hosting.port;
      if (host === 'localhost' && canBind('::1')) bind('::1', port, hosting, slots, door);
      if (drainMs !== undefined) drainOnTerminate(() => slots.drain(drainMs));
      log.debug({ port }, 'Listening');
      return `${host}:${port}`;
    } catch (error) {
      void first?.stop();
      if (!canBind(address)) {
        throw new Failure('connection failed', `Could not listen on ${host}: it is no address of this machine.`);
      }
      if (isInUse(error) && hosting.port === 0 && tries < PORT_TRIES) continue;
      const cause = isInUse(error) ? 'it is in use. Choose another with --port, or 0 for any' : messageOf(error);
      throw new Failure('connection failed', `Could not listen on port ${hosting.port}: ${cause}.`);
    }
  }
}
