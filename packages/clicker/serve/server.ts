import type { Service } from '../hosting/guest.ts';
import { listen } from '../hosting/listen.ts';
import { Slots } from '../hosting/slots.ts';
import { HttpDoor } from '../http/door.ts';
import { bidiDoor } from '../proxy/sockets.ts';

/** Puts the BiDi door and the plain HTTP door on one port, with one token and one count of sessions. */
export function startServer(settings: Omit<Service, 'slots'>): string {
  const { hosting } = settings;
  const slots = new Slots(hosting.maxSessions);
  const service = { ...settings, slots };
  const bidi = bidiDoor(service);
  const http = new HttpDoor(service);
  return listen(hosting, slots, {
    answer: (request, path, server) =>
      http.owns(path) ? http.answer(request, path) : bidi.answer(request, path, server),
    word: (refusal, path) => (http.owns(path) ? http.word(refusal) : bidi.word(refusal, path)),
    websocket: bidi.websocket,
  });
}
