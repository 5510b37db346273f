import { Failure } from '#protocol/failure.ts';
import { currentTick, observe, wasBornAfter } from './activity.ts';
import { cached, withNameCache } from './aria/cache.ts';
import { fingerprintOf } from './fingerprint.ts';
import { queryAll } from './select/css.ts';
import { KEY_MARK, type Key } from './types.ts';

interface Entry {
  key: Key;
  node: WeakRef<Element>;
  tag: string;
  fingerprint: string;
  name: string | undefined;
  /** When the node was last seen alive. Only a node that came later can take its place. */
  seenAt: number;
  /** It passed to a new node, and nobody has been told yet. */
  followed: boolean;
}

const entries = new Map<Key, Entry>();
const byNode = new WeakMap<Element, Entry>();
const now = cached((_: Document) => ({ seenAt: currentTick() }));
let prefix = '';
let count = 0;

/** Sets what makes this document's keys unlike those of any other. */
export function startKeysWith(serial: string): void {
  prefix = `${serial}.`;
}

function liveNode(entry: Entry): Element | undefined {
  const node = entry.node.deref();
  return node?.isConnected && node.ownerDocument === document ? node : undefined;
}

export function keyOf(element: Element, name?: string): Key {
  const known = byNode.get(element);
  const { seenAt } = now(document);
  // With no mutation since, and under the same name, it has the same fingerprint.
  if (known?.seenAt === seenAt && name && known.name === name) return known.key;
  const seen = { fingerprint: fingerprintOf(element, name), seenAt, name };
  if (known) return Object.assign(known, seen).key;
  const entry = { key: prefix + ++count, node: new WeakRef(element), tag: element.localName, followed: false, ...seen };
  entries.set(entry.key, entry);
  byNode.set(element, entry);
  observe(element.getRootNode());
  return entry.key;
}

/** The element's ref, to be put into text. */
export function refOf(element: Element, name?: string): string {
  return KEY_MARK + keyOf(element, name) + KEY_MARK;
}

/** Passes the key of each replaced node to the one newcomer among these that is just like it. */
export function passKeysOn(candidates: Element[]): void {
  currentTick();
  const newcomers = candidates.filter((element) => !byNode.has(element));
  if (newcomers.length === 0) return;
  const orphans = Map.groupBy(
    [...entries.values()].filter((entry) => !liveNode(entry)),
    (entry) => entry.fingerprint,
  );
  if (orphans.size === 0) return;
  for (const [fingerprint, [heir, rival]] of Map.groupBy(newcomers, (element) => fingerprintOf(element))) {
    const [last, twin] = (orphans.get(fingerprint) ?? []).sort((a, b) => b.seenAt - a.seenAt);
    if (!heir || rival || !last || twin?.seenAt === last.seenAt || !wasBornAfter(heir, last.seenAt)) continue;
    Object.assign(last, { node: new WeakRef(heir), followed: true });
    byNode.set(heir, last);
  }
}

/** The node of a key, or the one that plainly took its place. */
export function follow(key: Key): Element | undefined {
  const entry = entries.get(key);
  if (!entry) return undefined;
  if (!liveNode(entry)) withNameCache(() => passKeysOn(queryAll(document, CSS.escape(entry.tag))));
  return liveNode(entry);
}

/** Whether the key has passed to a new node since this was last asked. */
export function takeFollowed(key: Key): boolean {
  const entry = entries.get(key);
  const followed = entry?.followed ?? false;
  if (entry) entry.followed = false;
  return followed;
}

export function elementOf(key: Key): Element {
  const element = follow(key);
  if (element) return element;
  throw new Failure('stale element reference', 'the page removed it.');
}
