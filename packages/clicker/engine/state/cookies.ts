import { Failure } from '#protocol/failure.ts';
import type { Cookie, NewCookie } from '#protocol/storage-state.ts';
import { quote } from '#protocol/text.ts';
import type { CookieJar } from '../../browser/cookie-jar.ts';

const MAX_BYTES = 4096;
const LOOPBACK = /^(localhost|.*\.localhost|127(\.\d+){3}|\[::1\])$/;

export function webUrl(text: string): URL {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new Failure('invalid argument', `${quote(text, 200)} is no http or https URL.`);
}

/** The rules by which a browser drops a cookie, most of them in silence. */
function faultOf({ name, value, domain, path, secure, sameSite, partitionKey }: Cookie): string | undefined {
  if (/[\p{Cc};=]|^ | $/u.test(name)) return 'its name holds a semicolon, =, a control character or an outer space';
  if (/[^\P{Cc}\x80-\x9f]|;|^ | $/u.test(value))
    return 'its value holds a semicolon, a control character or an outer space. Percent-encode it';
  if (name === '' && value === '') return 'it has neither a name nor a value';
  if (Buffer.byteLength(name + value) > MAX_BYTES) return `its name and value are over ${MAX_BYTES} bytes`;
  if (!path.startsWith('/')) return 'its path must begin with /';
  if (!secure && sameSite === 'None') return 'sameSite None needs secure';
  if (!secure && (partitionKey || /^__(secure|host)-/i.test(name))) return 'a cookie of its kind needs secure';
  if (/^__host-/i.test(name) && (path !== '/' || domain.startsWith('.')))
    return 'a __Host- cookie needs the path /, and a domain with no leading dot';
  return undefined;
}

/** Fills in what was left out, and refuses what the browser would. With no url or domain, it is for the page's site. */
export function completeCookie({ url, ...given }: NewCookie, pageUrl = ''): Cookie {
  const refuse = (fault: string): Failure =>
    new Failure('invalid argument', `The cookie ${quote(given.name)} cannot be set: ${fault}.`);
  if (url !== undefined && given.domain !== undefined) throw refuse('give a url or a domain, not both');
  if (url === undefined && given.domain === undefined && !/^https?:/.test(pageUrl))
    throw refuse('it needs a url or a domain');
  const site = given.domain === undefined ? webUrl(url ?? new URL(pageUrl).origin) : undefined;
  const [, dot = '', host = ''] = /^(\.?)([^/:\s]+|\[.*\])$/.exec(given.domain ?? site?.hostname ?? '') ?? [];
  const hostname = URL.parse(`http://${host}`)?.hostname;
  if (!hostname) throw refuse('its domain must be a host such as example.com, with no scheme or port');
  const cookie: Cookie = {
    ...given,
    domain: dot + hostname,
    path: given.path ?? site?.pathname.replace(/[^/]*$/, '') ?? '/',
    expires: given.expires ?? -1,
    httpOnly: given.httpOnly ?? false,
    secure: given.secure ?? site?.protocol === 'https:',
    sameSite: given.sameSite ?? 'Lax',
  };
  const fault = faultOf(cookie);
  if (fault) throw refuse(fault);
  return cookie;
}

export function isLive({ expires }: Cookie): boolean {
  return expires < 0 || expires > Date.now() / 1000;
}

export function bareDomain(domain: string): string {
  return domain.replace(/^\./, '').toLowerCase();
}

/** Sets cookies, and fails unless the browser holds them afterwards. */
export async function putCookies(jar: CookieJar, cookies: Cookie[]): Promise<void> {
  if (cookies.length === 0) return;
  await jar.write(cookies);
  const keyOf = ({ name, domain, path }: Cookie): string => JSON.stringify([name, bareDomain(domain), path]);
  const held = new Set((await jar.read()).map(keyOf));
  const lost = cookies.filter((cookie) => isLive(cookie) && !held.has(keyOf(cookie)));
  if (lost.length === 0) return;
  const names = lost.slice(0, 5).map(({ name, domain }) => `${quote(name)} of ${quote(domain)}`);
  throw new Failure(
    'action failed',
    `The browser did not keep ${lost.length} of the cookies, such as ${names.join(', ')}. Check the domain and path, and that a site has under 180.`,
  );
}

export function isSentTo({ domain, path, secure }: Cookie, { hostname, pathname, protocol }: URL): boolean {
  const fitsHost = domain.startsWith('.') ? `.${hostname}`.endsWith(domain) : hostname === domain;
  const fitsPath = pathname === path || pathname.startsWith(path.endsWith('/') ? path : `${path}/`);
  return fitsHost && fitsPath && (!secure || protocol === 'https:' || LOOPBACK.test(hostname));
}
