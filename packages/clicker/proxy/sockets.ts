import { MAX_MESSAGE_BYTES } from '#protocol/limits.ts';
import type { Service } from '../hosting/guest.ts';
import type { Door } from '../hosting/listen.ts';
import { Refusal } from '../hosting/refusal.ts';
import type { Slot } from '../hosting/slots.ts';
import { Connection } from './connection.ts';
import { Outbox } from './outbox.ts';

export interface Peer {
  slot: Slot;
  connection?: Connection;
  outbox?: Outbox;
}

/** The longest that Bun can wait for the answer to a ping. */
const SILENT_PEER_SECONDS = 960;

/** WebDriver BiDi over WebSockets, with a browser for each. */
export function bidiDoor(service: Service): Required<Door<Peer>> {
  const { hosting, slots } = service;
  return {
    async answer(request, path, server) {
      if (!['/', '/session'].includes(path)) {
        throw new Refusal(404, 'unknown command', 'Connect a WebSocket at / or /session, or see /v1/openapi.json.');
      }
      const notSocket = new Refusal(
        426,
        'invalid argument',
        'This is a WebDriver BiDi server. Connect with a WebSocket.',
      );
      if (request.headers.get('upgrade')?.toLowerCase() !== 'websocket') throw notSocket;
      const peer: Peer = { slot: slots.take(hosting.idleMs ?? 0, async (reason) => peer.connection?.close(reason)) };
      if (server.upgrade(request, { data: peer })) return undefined;
      await peer.slot.end('A handshake failed.');
      throw notSocket;
    },
    word: ({ message }) => message,
    websocket: {
      maxPayloadLength: MAX_MESSAGE_BYTES,
      // A client that is paused in a debugger answers no ping, and must keep its browser. One that has vanished from
      // the network in the middle of an endless wait must not.
      idleTimeout: hosting.isRemote && hosting.idleMs ? SILENT_PEER_SECONDS : 0,
      open(socket) {
        socket.data.outbox = new Outbox(socket);
        socket.data.connection = new Connection(socket.data.outbox, socket.data.slot, service);
      },
      message: (socket, message) => socket.data.connection?.receive(message.toString()),
      drain: (socket) => socket.data.outbox?.drain(),
      close: (socket) => void socket.data.slot.end('A client left'),
    },
  };
}
