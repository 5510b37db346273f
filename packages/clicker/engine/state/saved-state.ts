import type { GivenState, SavedState, StorageItem } from '#protocol/storage-state.ts';
import { cookieJar } from '../../browser/cookie-jar.ts';
import { openStoragePage, type StoragePage } from '../../browser/storage-page.ts';
import { log } from '../../log.ts';
import type { Session } from '../session.ts';
import { completeCookie, isLive, putCookies } from './cookies.ts';
import { listItems } from './web-storage.ts';

type Origins = SavedState['origins'];

/** No browser lists the origins that have local storage, so those that each user context has been to are noted. */
const visited = new WeakMap<Session, Map<string, Set<string>>>();

function originsOf(session: Session, userContext: string): Set<string> {
  return visited.getOrInsertComputed(session, () => new Map()).getOrInsertComputed(userContext, () => new Set());
}

export function noteOrigins(session: Session): void {
  const note = ({ context, url }: { context: string; url: string }): void => {
    const tab = session.tabHolding(context);
    const origin = /^https?:/.test(url) && URL.parse(url)?.origin;
    if (tab && origin) originsOf(session, tab.userContext).add(origin);
  };
  session.bidi.on('browsingContext.navigationCommitted', note);
  // The commit of a popup's first document may go unreported.
  session.bidi.on('browsingContext.domContentLoaded', note);
  for (const { context, loading } of session.tabs.values()) note({ context, url: loading.url });
}

async function readOrigins(page: StoragePage, origins: string[]): Promise<Origins> {
  const found: Origins = [];
  for (const origin of origins) {
    const json = await page.evaluate(origin, `(${listItems})(localStorage)`);
    found.push({ origin, localStorage: JSON.parse(json) });
  }
  return found;
}

async function writeOrigins(page: StoragePage, origins: Origins): Promise<void> {
  const replace = (items: StorageItem[]): string =>
    `(localStorage.clear(), ${JSON.stringify(items)}.forEach(({ name, value }) => localStorage.setItem(name, value)))`;
  for (const { origin, localStorage } of origins) await page.evaluate(origin, replace(localStorage));
}

export async function captureState(session: Session, userContext: string): Promise<SavedState> {
  const cookies = await cookieJar(session.browser, userContext).read();
  const origins = [...originsOf(session, userContext)];
  if (origins.length === 0) return { cookies, origins: [] };
  await using page = await openStoragePage(session.browser, userContext);
  return { cookies, origins: (await readOrigins(page, origins)).filter(({ localStorage }) => localStorage.length > 0) };
}

interface Loaded {
  cookies: number;
  origins: number;
  remarks: string[];
}

/**
 * Puts a state in place, or on failure puts back what was there. With `replace`, all else goes; with `merge`, other
 * cookies and origins stay, as those of a kept profile must.
 */
export async function restoreState(
  session: Session,
  userContext: string,
  state: GivenState,
  mode: 'replace' | 'merge',
): Promise<Loaded> {
  const all = (state.cookies ?? []).map((cookie) => completeCookie(cookie));
  const cookies = all.filter(isLive);
  const given = Map.groupBy(state.origins ?? [], ({ origin }) => new URL(origin).origin);
  const known = originsOf(session, userContext);
  const touched = [...new Set([...given.keys(), ...(mode === 'replace' ? known : [])])];
  const itemsOf = (origin: string): StorageItem[] => given.get(origin)?.flatMap((entry) => entry.localStorage) ?? [];
  const jar = cookieJar(session.browser, userContext);
  await using page = touched.length > 0 ? await openStoragePage(session.browser, userContext) : undefined;
  const before = { cookies: await jar.read(), origins: page ? await readOrigins(page, touched) : [] };
  try {
    const origins = touched.map((origin) => ({ origin, localStorage: itemsOf(origin) }));
    if (page) await writeOrigins(page, origins);
    if (mode === 'replace') await jar.remove(before.cookies);
    await putCookies(jar, cookies);
  } catch (error) {
    await jar.remove(await jar.read());
    await jar.write(before.cookies);
    if (page) await writeOrigins(page, before.origins);
    throw error;
  }
  for (const origin of given.keys()) known.add(origin);
  const remarks: string[] = [];
  if (cookies.length < all.length) remarks.push(`${all.length - cookies.length} of the saved cookies had expired.`);
  if (state.origins?.some(({ indexedDB }) => indexedDB?.length)) {
    const remark = 'The state holds IndexedDB databases, which are not loaded. A named profile keeps those.';
    log.warn(remark);
    remarks.push(remark);
  }
  return { cookies: cookies.length, origins: given.size, remarks };
}
