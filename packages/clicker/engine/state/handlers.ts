import { messageOf } from '#protocol/failure.ts';
import { emulation } from '#protocol/launch/state.ts';
import type { NewCookie } from '#protocol/storage-state.ts';
import { type CookieJar, cookieJar } from '../../browser/cookie-jar.ts';
import { writePrivateFile } from '../../private-file.ts';
import type { Call } from '../call.ts';
import { pathToRead, pathToWrite } from '../files.ts';
import { acrossNavigations } from '../frame.ts';
import type { Handlers } from '../handler.ts';
import { bareDomain, completeCookie, isSentTo, putCookies, webUrl } from './cookies.ts';
import { emulatorOf } from './emulator.ts';
import { addInitScript } from './init-scripts.ts';
import { grant, revokeAll } from './permissions.ts';
import { captureState, restoreState } from './saved-state.ts';
import { readStateFile } from './state-file.ts';
import { webStorage } from './web-storage.ts';

const MASK = '***';

function jarOf({ session, tab }: Call): CookieJar {
  return cookieJar(session.browser, tab.userContext);
}

async function addCookies(call: Call, given: NewCookie[]): Promise<Record<string, never>> {
  call.goal = 'set cookies';
  const cookies = given.map((cookie) => completeCookie(cookie, call.tab.loading.url));
  await call.finish(putCookies(jarOf(call), cookies));
  return {};
}

export const stateHandlers = {
  ...webStorage,
  cookies: async ({ urls = [], unmasked }, call) => {
    call.goal = 'read the cookies';
    const sites = urls.map(webUrl);
    const all = await call.finish(jarOf(call).read());
    const cookies = all.filter((cookie) => sites.length === 0 || sites.some((site) => isSentTo(cookie, site)));
    const isMasked = call.session.options.isAgent && !unmasked;
    return { cookies: isMasked ? cookies.map((cookie) => ({ ...cookie, value: MASK })) : cookies };
  },
  addCookies: ({ cookies }, call) => addCookies(call, cookies),
  setCookie: ({ context: _context, timeout: _timeout, ...cookie }, call) => {
    const { expires = -1 } = cookie;
    if (expires < 0 || expires > Date.now() / 1000) return addCookies(call, [cookie]);
    call.goal = 'set the cookie';
    throw call.fail(
      'invalid argument',
      'it has expired already. Give expires in seconds since 1970, and not from now.',
    );
  },
  clearCookies: async ({ name, domain, path }, call) => {
    call.goal = 'delete cookies';
    const jar = jarOf(call);
    const doomed = (await call.finish(jar.read())).filter(
      (cookie) =>
        (name ?? cookie.name) === cookie.name &&
        (path ?? cookie.path) === cookie.path &&
        bareDomain(domain ?? cookie.domain) === bareDomain(cookie.domain),
    );
    await call.finish(jar.remove(doomed));
    return { deleted: doomed.length };
  },
  storageState: async (params, call) => {
    call.goal = 'save the state';
    const { session, tab } = call;
    // Logins are kept out of an agent's context, so there the file is all there is.
    const { isAgent } = session.options;
    if (isAgent && params.path === undefined) throw call.fail('invalid argument', 'give the name of a file.');
    const path = params.path === undefined ? undefined : await pathToWrite(call, params.path);
    const state = await call.finish(captureState(session, tab.userContext));
    if (path !== undefined) {
      await writePrivateFile(path, `${JSON.stringify(state, null, 2)}\n`).catch((error: unknown) => {
        throw call.fail('invalid argument', `${messageOf(error)}.`);
      });
    }
    return { cookies: state.cookies.length, origins: state.origins.length, path, ...(!isAgent && { state }) };
  },
  setStorageState: async ({ path, state, merge }, call) => {
    call.goal = 'load the state';
    if (path !== undefined && state) throw call.fail('invalid argument', 'give a file or a state, not both.');
    const given = path === undefined ? state : await readStateFile(await pathToRead(call, path));
    if (!given?.cookies && !given?.origins)
      throw call.fail('invalid argument', 'give a file, or a state with cookies and origins.');
    const { remarks, ...counts } = await call.finish(
      restoreState(call.session, call.tab.userContext, given, merge ? 'merge' : 'replace'),
    );
    call.notes.push(...remarks);
    return counts;
  },
  emulate: async (params, call) => {
    const { session, tab } = call;
    const { reset = false } = params;
    const given = emulation.parse(params);
    if (!reset && Object.keys(given).length === 0) {
      throw call.fail('invalid argument', `give reset, or some of ${Object.keys(emulation.shape).join(', ')}.`);
    }
    await call.finish(emulatorOf(session).change(tab, given, reset)).catch((error: unknown) => {
      if (!/already in effect/.test(messageOf(error))) throw error;
      const reason = 'the page shares its locale and time zone with another of the same site. Close that one first.';
      throw call.fail('action failed', reason);
    });
    await acrossNavigations(call, () => tab.top.run(call, 'nextFrame'));
    return {};
  },
  grantPermissions: async ({ permissions, origin }, call) => {
    call.goal = 'grant permissions';
    const site = origin === undefined ? undefined : webUrl(origin).origin;
    await call.finish(grant(call.session, call.tab.userContext, permissions, site));
    return {};
  },
  clearPermissions: async (_, call) => {
    call.goal = 'clear permissions';
    await call.finish(revokeAll(call.session, call.tab.userContext));
    return {};
  },
  addInitScript: async (params, call) => {
    call.goal = 'add the init script';
    await call.finish(addInitScript(call.session, call.tab.userContext, params));
    return {};
  },
} satisfies Partial<Handlers>;
