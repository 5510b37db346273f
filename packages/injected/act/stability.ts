import { msSinceMotion, msSinceRestyled, msWatched, nextFrame } from '../activity.ts';
import { flatParent } from '../aria/flat-tree.ts';
import { boxOf, centreOf, contains } from '../geometry.ts';
import type { Box, Point } from '../types.ts';

/** Longer than the step of any animation that a script drives with a timer. */
const QUIET_MS = 120;
const FRAME_MS = 14;
/** An animation that has not begun after so many waits for a frame is in a document that is not drawn. */
const FRAMES_TO_START = 12;
const ENDLESS_MS = 10_000;
const WOBBLE_MS = 1000;
const STILL_PX = 0.05;
const PHASES = 12;
const SCRIPT_PLACED = /(^|[\s;])(left|right|top|bottom|inset|transform|translate|margin[\w-]*)\s*:/;
const GEOMETRY =
  /transform|translate|scale|rotate|left|right|top|bottom|inset|margin|padding|width|height|gap|offsetD/i;

/** What has been seen of an element's centre. */
interface Track {
  centre: Point;
  seenAt: number;
  restingSince: number;
  /** The journey that it is on, if it has been seen to move. */
  journey?: { start: Point; since: number; length: number; reach: number };
}

const tracks = new WeakMap<Element, Track>();

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

function sample(element: Element): Track {
  const centre = centreOf(boxOf(element));
  const now = performance.now();
  const last = tracks.get(element);
  const track = last && now - last.seenAt < WOBBLE_MS ? last : { centre, seenAt: now, restingSince: now };
  const moved = distance(track.centre, centre);
  if (moved > STILL_PX) {
    // A jump since an earlier look is no journey.
    if (now - track.seenAt > QUIET_MS) track.journey = undefined;
    else track.journey ??= { start: track.centre, since: now, length: 0, reach: 0 };
    if (track.journey) {
      track.journey.length += moved;
      track.journey.reach = Math.max(track.journey.reach, distance(track.journey.start, centre));
    }
    Object.assign(track, { centre, restingSince: now });
  }
  track.seenAt = now;
  tracks.set(element, track);
  return track;
}

/** Takes our own scrolling out of what is known of an element's movement. */
export function discountScroll(element: Element, before: Box): void {
  const track = tracks.get(element);
  const after = boxOf(element);
  const shift = ({ x, y }: Point): Point => ({ x: x + after.x - before.x, y: y + after.y - before.y });
  if (track) track.centre = shift(track.centre);
  if (track?.journey) track.journey.start = shift(track.journey.start);
}

function changesGeometry({ effect, playState }: Animation): boolean {
  if (playState !== 'running' || !(effect instanceof KeyframeEffect) || effect.pseudoElement) return false;
  return effect
    .getKeyframes()
    .some((frame) => Object.keys(frame).some((key) => GEOMETRY.test(key) && !/color/i.test(key)));
}

/** Plays one round of an animation between two frames, to see whether the element ever leaves its spot. */
function staysInPlace(element: Element, animation: Animation): boolean {
  const { currentTime } = animation;
  const duration = Number(animation.effect?.getComputedTiming().duration);
  const boxes = Array.from({ length: PHASES }, (_, phase) => {
    animation.currentTime = Number(currentTime) + (2 * duration * phase) / (PHASES - 1);
    return boxOf(element);
  });
  animation.currentTime = currentTime;
  const [first = boxOf(element)] = boxes;
  const room = Math.min(...boxes.map(({ width, height }) => Math.max(width, height)), first.height, first.width) / 2;
  return boxes.every((box) => distance(centreOf(box), centreOf(first)) <= Math.max(room, 1));
}

/** Whether a script has placed the element just now, and so may be about to take the next step. */
function mayBeStepping(element: Element): boolean {
  for (let node: Element | null = element; node; node = flatParent(node)) {
    if (msSinceRestyled(node) < QUIET_MS && SCRIPT_PLACED.test(node.getAttribute('style') ?? '')) return true;
  }
  return false;
}

/** The document, and the shadow roots that the element is in or is slotted into. */
function rootsAround(element: Element): (Document | ShadowRoot)[] {
  const roots = new Set<Node>();
  for (let node: Element | null = element; node; node = flatParent(node)) roots.add(node.getRootNode());
  return [...roots].filter((root) => root instanceof Document || root instanceof ShadowRoot);
}

/** An animated custom property may stand for any other, and the keyframes do not even name it. */
function isOfUnknownEffect({ effect, playState }: Animation): boolean {
  if (playState !== 'running' || !(effect instanceof KeyframeEffect) || effect.pseudoElement) return false;
  const keys = effect.getKeyframes().flatMap((frame) => Object.keys(frame));
  return keys.every((key) => /^(--|(offset|computedOffset|easing|composite)$)/.test(key));
}

function isWhereItWas({ animation, time }: { animation: Animation; time: number }): boolean {
  return animation.playState === 'running' && Math.abs(Number(animation.currentTime) - time) < FRAME_MS;
}

/** Whether the element is at rest. This costs a frame only if something may be moving it. */
export async function isStable(element: Element): Promise<boolean> {
  const roots = rootsAround(element);
  const animations = roots.flatMap((root) => root.getAnimations());
  const running = animations.filter(changesGeometry);
  const own = running.filter(
    ({ effect }) => effect instanceof KeyframeEffect && effect.target && contains(effect.target, element),
  );
  if (own.length > 0) {
    return own.every((animation) => {
      const { endTime, iterations = 1 } = animation.effect?.getComputedTiming() ?? {};
      return (iterations > 1 || Number(endTime) > ENDLESS_MS) && staysInPlace(element, animation);
    });
  }

  const isKnown = roots.map(msWatched).every((ms) => ms > FRAME_MS);
  const isCalm = running.length === 0 && !animations.some(isOfUnknownEffect) && msSinceMotion() > QUIET_MS;
  if (isKnown && isCalm && !mayBeStepping(element)) return true;

  const { restingSince } = sample(element);
  const movers = [...running, ...animations.filter(isOfUnknownEffect)].map((animation) => ({
    animation,
    time: Number(animation.currentTime),
  }));
  for (let frames = 0; ; frames++) {
    const track = sample(element);
    const { journey, seenAt } = track;
    if (journey && seenAt - journey.since > WOBBLE_MS && journey.length > 3 * journey.reach) {
      const { width, height } = boxOf(element);
      if (journey.reach <= Math.min(width, height) / 2) return true;
    }
    if (track.restingSince !== restingSince) return false;
    const needsLongLook = mayBeStepping(element) || (journey && msSinceMotion() < QUIET_MS);
    // On a busy machine time passes without a frame, and an animation only starts with its first one.
    const hasSeenFrame = frames > FRAMES_TO_START || (frames > 0 && !movers.some(isWhereItWas));
    if (hasSeenFrame && seenAt - restingSince >= (needsLongLook ? QUIET_MS : FRAME_MS)) return true;
    await nextFrame();
  }
}
