import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import WebSocket from 'ws';
import { CLIENT_FILE } from './home.ts';

const HANDSHAKE_LIMIT_MS = 30_000;

/**
 * Bun answers the name `ws` with a stand-in that has no socket to unref, so a script that forgot `quit` would never
 * end. By its path the real package loads there too.
 */
function realWebSocket(): typeof WebSocket {
  if (!process.versions.bun) return WebSocket;
  try {
    const load = createRequire(CLIENT_FILE);
    return load(join(dirname(load.resolve('ws/package.json')), 'index.js'));
  } catch {
    // A program that was compiled into one file has only the stand-in.
    return WebSocket;
  }
}

export function openSocket(url: string, token: string | undefined): WebSocket {
  return new (realWebSocket())(url, {
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    maxPayload: 0,
    perMessageDeflate: false,
    handshakeTimeout: HANDSHAKE_LIMIT_MS,
  });
}
