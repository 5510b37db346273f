import type { Readable, Writable } from 'node:stream';

/** Carries whole CDP messages. The first three members are the shape that chromium-bidi asks for. */
export interface CdpTransport {
  setOnMessage(handler: (message: string) => void): void;
  sendMessage(message: string): void;
  close(): void;
  readonly closed: Promise<void>;
}

/** Chrome closes its pipe, and so ends, when a message does not fit its buffer. */
const CHROME_BUFFER_MIB = 100;

/** The answer that Chrome should give to a command that is too large for it. */
function refusalOf(command: string): string {
  const { id, sessionId } = JSON.parse(command);
  const message = `The browser takes no message of ${CHROME_BUFFER_MIB} MiB or more. Send the data in parts.`;
  return JSON.stringify({ id, sessionId, error: { code: -32600, message } });
}

/** Cuts a byte stream at each NUL. Bytes are joined before they are decoded, since a chunk may end inside a character. */
export function splitAtNul(onMessage: (message: string) => void): (chunk: Buffer) => void {
  let unfinished: Buffer[] = [];
  return (chunk) => {
    let start = 0;
    for (let end = chunk.indexOf(0); end !== -1; end = chunk.indexOf(0, start)) {
      const message = Buffer.concat([...unfinished, chunk.subarray(start, end)]).toString();
      unfinished = [];
      start = end + 1;
      onMessage(message);
    }
    if (start < chunk.length) unfinished.push(chunk.subarray(start));
  };
}

export function pipeTransport(toBrowser: Writable, fromBrowser: Readable): CdpTransport {
  // A broken pipe shows as the browser's exit, which says more.
  toBrowser.on('error', () => {});
  fromBrowser.on('error', () => {});
  let hasSpoken = false;
  let receive: (message: string) => void = () => {};
  return {
    setOnMessage: (handler) => {
      receive = handler;
      fromBrowser.on('data', splitAtNul(handler)).once('data', () => {
        hasSpoken = true;
      });
    },
    sendMessage: (message) => {
      const bytes = Buffer.from(`${message}\0`);
      if (bytes.length < CHROME_BUFFER_MIB * 2 ** 20) toBrowser.write(bytes);
      else queueMicrotask(() => receive(refusalOf(message)));
    },
    close: () => {
      toBrowser.destroy();
      fromBrowser.destroy();
    },
    // A browser that never had the pipe is left to exit by itself, and to say why.
    closed: new Promise((resolve) => fromBrowser.once('close', () => hasSpoken && resolve())),
  };
}

export async function socketTransport(url: string): Promise<CdpTransport> {
  const socket = new WebSocket(url);
  await new Promise((resolve, reject) => {
    socket.onopen = resolve;
    socket.onerror = () => reject(new Error(`Could not connect to ${url}.`));
  });
  return transportOver(socket);
}

export function transportOver(socket: WebSocket): CdpTransport {
  return {
    setOnMessage: (handler) => socket.addEventListener('message', ({ data }) => handler(String(data))),
    sendMessage: (message) => socket.send(message),
    close: () => socket.close(),
    closed: new Promise((resolve) => socket.addEventListener('close', () => resolve())),
  };
}
