import type { LaunchOptions } from '#protocol/launch.ts';
import type { Safety } from '../engine/safety/safety.ts';
import { listen } from '../hosting/listen.ts';
import type { Hosting } from '../hosting/settings.ts';
import { Slots } from '../hosting/slots.ts';
import { HttpDoor } from '../http/door.ts';
import { bidiDoor } from '../proxy/sockets.ts';

/** Puts the BiDi door and the plain HTTP door on one port, with one token and one count of sessions. */
export function startServer(hosting: Hosting, launch: LaunchOptions, safety: Safety): string {
  const slots = new Slots(hosting.maxSessions);
  const service = { hosting, slots, launch, safety };
  const bidi = bidiDoor(service);
  const http = new HttpDoor(service);
  return listen(hosting, slots, {
    answer: (request, path, server) =>
      http.owns(path) ? http.answer(request, path) : bidi.answer(request, path, server),
    word: (refusal, path) => (http.owns(path) ? http.word(refusal) : bidi.word(refusal, path)),
    websocket: bidi.websocket,
  });
}
