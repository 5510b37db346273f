import { flatParent } from './aria/flat-tree.ts';

const watchedSince: number = performance.now();

const FRAME_LIMIT_MS = 50;
const listeners = new Set<(records: MutationRecord[]) => void>();
const observed = new WeakMap<Node, number>();
const births = new WeakMap<Node, number>();
const restyled = new WeakMap<Node, number>();
const removed = new WeakSet<Node>();
let tick = 0;
let lastMotion = Number.NEGATIVE_INFINITY;

function digest(records: MutationRecord[]): void {
  if (records.length === 0) return;
  tick++;
  for (const { target, attributeName, addedNodes, removedNodes } of records) {
    if (attributeName !== null && !/^(aria-|data-|value$)/.test(attributeName)) lastMotion = performance.now();
    if (attributeName === 'style') restyled.set(target, lastMotion);
    for (const node of removedNodes) removed.add(node);
    // A node that was only moved is no newcomer.
    for (const node of addedNodes) if (!removed.has(node)) births.set(node, tick);
  }
  for (const listener of [...listeners]) listener(records);
}

const observer = new MutationObserver(digest);

/** Watches a document or a shadow root from now on. */
export function observe(root: Node): void {
  if (observed.has(root)) return;
  observed.set(root, performance.now());
  observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
}

/** For how long the changes in a document or a shadow root have been known. */
export function msWatched(root: Node): number {
  observe(root);
  return performance.now() - (observed.get(root) ?? 0);
}

observe(document);
addEventListener(
  'scroll',
  () => {
    lastMotion = performance.now();
  },
  { capture: true, passive: true },
);

export function onMutation(listener: (records: MutationRecord[]) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** A clock that counts batches of mutations. */
export function currentTick(): number {
  digest(observer.takeRecords());
  return tick;
}

export function wasBornAfter(element: Element, moment: number): boolean {
  for (let node: Element | null = element; node; node = flatParent(node)) {
    if (removed.has(node) && !births.has(node)) return false;
    const birth = births.get(node);
    if (birth !== undefined) return birth > moment;
  }
  return false;
}

/** How long ago something scrolled, or an attribute changed by which a script can move things. */
export function msSinceMotion(): number {
  return performance.now() - lastMotion;
}

/** How long an element's inline style is known to have been the same. */
export function msSinceRestyled(element: Element): number {
  return performance.now() - (restyled.get(element) ?? watchedSince);
}

/** A frame sandboxed without `allow-scripts` runs no `setTimeout`, not even ours, but it does run this kind of timer. */
export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => AbortSignal.timeout(Math.ceil(ms)).addEventListener('abort', () => resolve()));
}

/** Resolves after the tasks and zero-delay timers that are queued now. */
export function nextTask(): Promise<void> {
  return sleep(0);
}

/** Resolves at the next frame, or with `wakeOnMutation` at a mutation. A frame that is out of sight is never drawn. */
export function nextFrame(wakeOnMutation = false): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      cancelAnimationFrame(frame);
      listeners.delete(done);
      resolve();
    };
    const frame = requestAnimationFrame(done);
    void sleep(FRAME_LIMIT_MS).then(done);
    if (wakeOnMutation) listeners.add(done);
  });
}

/** Resolves with true as soon as the condition holds, and with false if it does not within the time. */
export async function holdsWithin(ms: number, condition: () => boolean): Promise<boolean> {
  const end = performance.now() + ms;
  while (!condition()) {
    if (performance.now() > end) return false;
    await nextFrame(true);
  }
  return true;
}
