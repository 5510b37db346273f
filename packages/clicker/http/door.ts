import { z } from 'zod';
import { Failure } from '#protocol/failure.ts';
import { isCommandName } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import { validate } from '#protocol/validate.ts';
import type { Session } from '../engine/session.ts';
import { Guest, type Service } from '../hosting/guest.ts';
import { readJson } from '../hosting/message-limits.ts';
import { Refusal } from '../hosting/refusal.ts';
import { DEFAULT_IDLE_MS } from '../hosting/settings.ts';
import type { Slot } from '../hosting/slots.ts';
import { openApiDocument } from './openapi.ts';
import { BASE, isOffered, SESSION_HEADER, statusOf } from './wire.ts';

interface Held {
  slot: Slot;
  guest: Guest;
  session: Session;
}

const HOW_TO_BEGIN = `Begin one with POST ${BASE}/sessions, and send its id in the header ${SESSION_HEADER}.`;

function expectMethod({ method }: Request, wanted: string): void {
  if (method !== wanted) throw new Refusal(405, 'invalid argument', `Use ${wanted} here.`, { Allow: wanted });
}

/** The command table as `POST /v1/<command>`. */
export class HttpDoor {
  readonly #sessions = new Map<string, Held>();

  constructor(private readonly service: Service) {}

  owns(path: string): boolean {
    return path === BASE || path.startsWith(`${BASE}/`);
  }

  word({ code, message, data }: Failure): object {
    return { error: { code, message, ...data } };
  }

  async answer(request: Request, path: string): Promise<Response> {
    try {
      return await this.#route(request, path.slice(BASE.length + 1));
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const failure = Failure.from(error);
      return Response.json(this.word(failure), { status: statusOf(failure.code) });
    }
  }

  async #route(request: Request, name: string): Promise<Response> {
    const body = async (): Promise<unknown> => (await readJson(request, this.service.hosting.maxMessageBytes)) ?? {};
    if (name === 'openapi.json') {
      expectMethod(request, 'GET');
      return Response.json(openApiDocument());
    }
    if (name === 'sessions') {
      expectMethod(request, 'POST');
      validate('a session', z.strictObject({}), await body());
      return this.#begin(request.signal);
    }
    if (name.startsWith('sessions/')) {
      expectMethod(request, 'DELETE');
      await this.#held(name.slice('sessions/'.length)).slot.end('A client left');
      return Response.json({});
    }
    if (!isOffered(name)) {
      const why = isCommandName(name)
        ? 'Events need a WebSocket. Use waitForEvent'
        : `There is no command ${quote(name)}`;
      throw new Failure('unknown command', `${why}. GET ${BASE}/openapi.json lists the commands.`);
    }
    expectMethod(request, 'POST');
    const { slot, guest, session } = this.#held(request.headers.get(SESSION_HEADER));
    using _ = slot.busy();
    try {
      return Response.json(await guest.run(session, name, await body(), request.signal));
    } finally {
      if (session.browser.gone.aborted) await slot.end(session.browser.gone.reason.message);
    }
  }

  #held(id: string | null): Held {
    if (!id) throw new Failure('invalid argument', `A command needs a session. ${HOW_TO_BEGIN}`);
    const held = this.#sessions.get(id);
    if (held) return held;
    const message = `There is no such session: it was closed, was idle for too long, or never began. ${HOW_TO_BEGIN}`;
    throw new Refusal(404, 'invalid argument', message);
  }

  async #begin(left: AbortSignal): Promise<Response> {
    const { hosting, slots } = this.service;
    const id = crypto.randomUUID();
    let guest: Guest | undefined;
    const slot = slots.take(hosting.idleMs ?? DEFAULT_IDLE_MS, async () => {
      this.#sessions.delete(id);
      await guest?.close();
    });
    using _ = slot.busy();
    try {
      guest = new Guest(this.service);
      const session = await guest.start({});
      // Nobody would ever learn the id.
      left.throwIfAborted();
      this.#sessions.set(id, { slot, guest, session });
      return Response.json({ id }, { status: 201, headers: { Location: `${BASE}/sessions/${id}` } });
    } catch (error) {
      await slot.end(`A session did not begin: ${Failure.from(error).message}`);
      throw error;
    }
  }
}
