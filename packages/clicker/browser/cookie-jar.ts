import type { Protocol } from 'chromium-bidi';
import type { Cookie } from '#protocol/storage-state.ts';
import type { Bidi } from './bidi.ts';
import type { Browser } from './browser.ts';
import { type ChromeTargets, contextParams, hasTargets, targetsOf } from './chrome/targets.ts';

declare module './bidi.ts' {
  interface Results {
    'storage.getCookies': Protocol.Storage.GetCookiesResult;
  }
}

/** The cookies of one user context. A browser may drop a cookie that it is given without a word. */
export interface CookieJar {
  read(): Promise<Cookie[]>;
  write(cookies: Cookie[]): Promise<unknown>;
  remove(cookies: Cookie[]): Promise<unknown>;
}

/** The mapper reports a cookie with no SameSite as None, and a copy of it would be refused, or sent across sites. */
export function chromeJar(cdp: ChromeTargets['browserCdp'], userContext: string): CookieJar {
  const where = contextParams(userContext);
  const write = (cookies: Cookie[]): Promise<unknown> =>
    cdp.sendCommand('Storage.setCookies', {
      ...where,
      cookies: cookies.map(({ partitionKey, _crHasCrossSiteAncestor = true, expires, ...rest }) => ({
        ...rest,
        ...(expires >= 0 && { expires: Math.max(expires, 1) }),
        ...(partitionKey && {
          partitionKey: { topLevelSite: partitionKey, hasCrossSiteAncestor: _crHasCrossSiteAncestor },
        }),
      })),
    });
  return {
    async read() {
      const { cookies } = await cdp.sendCommand('Storage.getCookies', where);
      return cookies.map(
        ({ name, value, domain, path, expires, httpOnly, secure, sameSite = 'Lax', partitionKey }) => ({
          ...{ name, value, domain, path, expires, httpOnly, secure, sameSite },
          ...(partitionKey && {
            partitionKey: partitionKey.topLevelSite,
            _crHasCrossSiteAncestor: partitionKey.hasCrossSiteAncestor,
          }),
        }),
      );
    },
    write,
    remove: (cookies) => write(cookies.map((cookie) => ({ ...cookie, expires: 1 }))),
  };
}

const FROM_BIDI = { strict: 'Strict', lax: 'Lax', none: 'None', default: 'Lax' } as const;
const TO_BIDI = { Strict: 'strict', Lax: 'lax', None: 'none' } as const;

function bidiJar(bidi: Bidi, userContext: string): CookieJar {
  const partition = { type: 'storageKey', userContext } as const;
  return {
    async read() {
      const { cookies } = await bidi.send('storage.getCookies', { partition });
      return cookies.map(({ name, value, domain, path, expiry = -1, httpOnly, secure, sameSite }) => ({
        name,
        value: value.type === 'string' ? value.value : Buffer.from(value.value, 'base64').toString(),
        ...{ domain, path, expires: expiry, httpOnly, secure },
        sameSite: sameSite === 'none' && !secure ? 'Lax' : FROM_BIDI[sameSite],
      }));
    },
    write: (cookies) =>
      Promise.all(
        cookies.map(({ name, value, domain, path, expires, httpOnly, secure, sameSite, partitionKey }) =>
          bidi.send('storage.setCookie', {
            partition: { ...partition, sourceOrigin: partitionKey },
            cookie: {
              ...{ name, domain, path, httpOnly, secure },
              value: { type: 'string', value },
              sameSite: TO_BIDI[sameSite],
              expiry: expires < 0 ? undefined : Math.round(expires),
            },
          }),
        ),
      ),
    remove: (cookies) =>
      Promise.all(
        cookies.map(({ name, domain, path }) =>
          bidi.send('storage.deleteCookies', { partition, filter: { name, domain, path } }),
        ),
      ),
  };
}

export function cookieJar(browser: Browser, userContext: string): CookieJar {
  return hasTargets(browser)
    ? chromeJar(targetsOf(browser, 'Cookies').browserCdp, userContext)
    : bidiJar(browser.bidi, userContext);
}
