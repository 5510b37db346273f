import { createHash, timingSafeEqual } from 'node:crypto';

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

function isSameSecret(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

/**
 * The refusal for a request that may not drive a browser, if it is one. Any web page can open a WebSocket to
 * loopback, and through DNS rebinding can do so under a name of its own, so both `Origin` and `Host` are checked.
 */
export function refusalOf(request: Request, token: string | undefined): Response | undefined {
  const host = URL.parse(`http://${request.headers.get('host')}`);
  if (!host || !LOOPBACK.includes(host.hostname)) return new Response('The Host must be localhost.\n', { status: 403 });
  const origin = request.headers.get('origin');
  const from = URL.parse(origin ?? '');
  if (origin !== null && !(from && LOOPBACK.includes(from.hostname) && from.port === host.port)) {
    return new Response('Web pages may not connect.\n', { status: 403 });
  }
  const bearer = /^Bearer (.*)$/i.exec(request.headers.get('authorization') ?? '')?.[1];
  const given = bearer ?? new URL(request.url).searchParams.get('token') ?? '';
  if (!token || isSameSecret(given, token)) return undefined;
  return new Response('The token is missing or wrong. Send it as "Authorization: Bearer <token>".\n', { status: 401 });
}
