import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { Refusal } from './refusal.ts';
import { type Hosting, isLoopback } from './settings.ts';

function isSameSecret(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

function isOurName(name: string, { host, allowedHosts }: Hosting): boolean {
  if (isLoopback(name) || name === host || allowedHosts.includes(name)) return true;
  // An address cannot be rebound, and behind NAT we cannot know which ones lead here.
  return host !== undefined && !isLoopback(host) && (isIP(name) !== 0 || name.startsWith('['));
}

function isOwnOrigin(origin: string, host: URL): boolean {
  const from = URL.parse(origin);
  if (!from || from.port !== host.port) return false;
  return from.hostname === host.hostname || (isLoopback(from.hostname) && isLoopback(host.hostname));
}

/**
 * The refusal for a request that may not drive a browser, if it is one. Any web page can open a WebSocket to
 * loopback, and through DNS rebinding can do so under a name of its own, so both `Origin` and `Host` are checked.
 */
export function refusalOf(request: Request, hosting: Hosting): Refusal | undefined {
  const host = URL.parse(`http://${request.headers.get('host') ?? ''}`);
  if (!host || !isOurName(host.hostname, hosting)) {
    return new Refusal(403, 'not allowed', 'The Host is not a name of this server. Add it with --allowed-hosts.');
  }
  const origin = request.headers.get('origin');
  if (origin !== null && !isOwnOrigin(origin, host))
    return new Refusal(403, 'not allowed', 'Web pages may not connect.');
  const bearer = /^Bearer (.*)$/i.exec(request.headers.get('authorization') ?? '')?.[1];
  const given = bearer ?? URL.parse(request.url)?.searchParams.get('token') ?? '';
  if (!hosting.token || isSameSecret(given, hosting.token)) return undefined;
  return new Refusal(401, 'not allowed', 'The token is missing or wrong. Send it as "Authorization: Bearer <token>".', {
    'WWW-Authenticate': 'Bearer',
  });
}
