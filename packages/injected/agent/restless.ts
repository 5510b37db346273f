import { nextFrame, onMutation } from '../activity.ts';
import { flatParent } from '../aria/flat-tree.ts';

/** After a change that came late, more are likely, so the page must be still for this long. */
const LULL_MS = 60;
const LONGEST_ANIMATION_MS = 1000;
const STEADY_BEATS = 4;
const SHOWS = /opacity|visibility|transform|translate|scale|height|width|left|right|top|bottom|clip/i;

/** The changes of one element that no action caused. */
interface Pulse {
  beats: number;
  first: number;
  last: number;
}

const pulses = new WeakMap<Element, Pulse>();
let sinceAction = new WeakMap<Element, number>();
let isWatching = false;
let isActing = false;
let isAwaiting = false;
let changedAt = 0;
let stirredAt = 0;
let timers = 0;

export function isRestless(element: Element): boolean {
  const pulse = pulses.get(element);
  if (!pulse || pulse.beats < 2) return false;
  const period = (pulse.last - pulse.first) / (pulse.beats - 1);
  return performance.now() - pulse.last < 2.5 * period + 200;
}

function beat(element: Element, now: number): void {
  const pulse = pulses.get(element);
  if (pulse && now - pulse.last < 5000) Object.assign(pulse, { beats: pulse.beats + 1, last: now });
  else pulses.set(element, { beats: 1, first: now, last: now });
}

function digest(records: MutationRecord[]): void {
  const now = performance.now();
  const elements = new Map<Element, boolean>();
  for (const { target, type } of records) {
    const element = target instanceof Element ? target : flatParent(target);
    if (element) elements.set(element, elements.get(element) || type !== 'attributes');
  }
  for (const [element, isContent] of elements) {
    const count = isAwaiting ? (sinceAction.get(element) ?? 0) + 1 : 0;
    sinceAction.set(element, count);
    if (!isActing || isRestless(element)) {
      if (isContent) beat(element, now);
      // A page that has just loaded is still drawing itself.
      if (!isActing && count <= 2) changedAt = now;
    } else if (count <= STEADY_BEATS) changedAt = now;
    else if (isContent) stirredAt = now;
  }
}

/** Starts to learn what changes by itself. */
function watch(): void {
  if (isWatching) return;
  isWatching = true;
  onMutation(digest);
  addEventListener('vibium:timers', (event) => {
    timers = event instanceof CustomEvent ? Number(event.detail) : 0;
  });
}

/** Says whether changes from now on may be an action's doing. */
export function setActing(acting: boolean): void {
  watch();
  isActing = acting;
  isAwaiting = false;
  sinceAction = new WeakMap();
}

function isAnimating(): boolean {
  return document.getAnimations().some(({ effect, playState }) => {
    if (playState !== 'running' || !(effect instanceof KeyframeEffect) || effect.pseudoElement) return false;
    if (Number(effect.getComputedTiming().endTime) > LONGEST_ANIMATION_MS) return false;
    return effect
      .getKeyframes()
      .some((frame) => Object.keys(frame).some((key) => SHOWS.test(key) && !/color/i.test(key)));
  });
}

/** Waits until the page has drawn what an action set off. Gives false if it is still changing. */
export async function awaitQuiet(limitMs: number): Promise<boolean> {
  const start = performance.now();
  watch();
  isAwaiting = true;
  for (;;) {
    await nextFrame();
    const now = performance.now();
    const isStill = changedAt < start || now - changedAt > LULL_MS;
    // What goes on changing, such as a clock that the action started, is not waited out.
    if (isStill && timers === 0 && !isAnimating()) return now - stirredAt > LULL_MS;
    if (now - start > limitMs) return false;
  }
}

/** Resolves with true at the next change that is not a ticker's, or with false after the limit. */
export async function awaitChange(limitMs: number): Promise<boolean> {
  const start = performance.now();
  while (changedAt < start && performance.now() - start < limitMs) await nextFrame(true);
  return changedAt >= start;
}
