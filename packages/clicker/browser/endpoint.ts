import { Failure } from '#protocol/failure.ts';

/** Where a browser that we did not start is reached. */
export interface Endpoint {
  url: URL;
  headers: Record<string, string>;
}

/** Vendors put keys in the path and the query too, so messages show no more than this. */
export function shown({ url }: Endpoint): string {
  return url.origin;
}

export function isSocket({ url }: Endpoint): boolean {
  return url.protocol.startsWith('ws');
}

/** A name and a password in the URL become a header. `forms` says what the option takes. */
export function parseEndpoint(text: string, given: Record<string, string> | undefined, forms: string): Endpoint {
  const url = URL.parse(text);
  if (!url || !/^(http|ws)s?:$/.test(url.protocol)) throw new Failure('invalid argument', forms);
  try {
    const headers = new Headers(given);
    if ((url.username || url.password) && !headers.has('authorization')) {
      const pair = decodeURIComponent(`${url.username}:${url.password}`);
      headers.set('authorization', `Basic ${Buffer.from(pair).toString('base64')}`);
    }
    url.username = '';
    url.password = '';
    return { url, headers: headers.toJSON() };
  } catch {
    // The runtime's own message would repeat the secret.
    throw new Failure(
      'invalid argument',
      'A header, or the name or password in the URL, has a character that it may not have.',
    );
  }
}

export function below({ url }: Endpoint, path: string): URL {
  const longer = new URL(url);
  longer.pathname = url.pathname.replace(/\/$/, '') + path;
  return longer;
}

/** Resolves once the socket is open. */
export function openSocket(endpoint: Endpoint, signal?: AbortSignal): Promise<WebSocket> {
  signal?.throwIfAborted();
  const socket: WebSocket = Reflect.construct(WebSocket, [endpoint.url.href, { headers: endpoint.headers }]);
  return new Promise((resolve, reject) => {
    const fail = (why: string): void => {
      reject(new Failure('session not created', `Could not open a WebSocket to ${shown(endpoint)}: ${why}.`));
      socket.close();
    };
    const giveUp = (): void => fail('it did not answer');
    signal?.addEventListener('abort', giveUp, { once: true });
    socket.onclose = ({ reason }) => fail(reason || 'it was refused');
    socket.onopen = () => {
      signal?.removeEventListener('abort', giveUp);
      socket.onclose = null;
      resolve(socket);
    };
  });
}
