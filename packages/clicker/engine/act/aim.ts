import type { Aim } from '#injected/act/aim.ts';
import type { Gesture } from '#injected/act/pointer-guard.ts';
import { type Blocked, blocked, isBlocked, type Key, type Point } from '#injected/types.ts';
import type { Call } from '../call.ts';
import type { Frame } from '../frame.ts';

const ALIGNMENTS = ['center', 'end', 'start'] as const;
/** While a cover is waited out, only one try in so many scrolls. */
const TRIES_PER_ROUND = 30;
const tries = new WeakMap<Call, number>();

/** One point, in the element's own frame and in the page. */
interface Spot {
  inner: Point;
  outer: Point;
}

async function carryOut(call: Call, start: Frame, points: Point[]): Promise<Spot | Blocked> {
  let carried: (Point | null)[] = points;
  for (let { owner } = start; owner; owner = owner.frame.owner) {
    const outcome = await owner.frame.run(call, 'throughFrame', owner.key, carried);
    if (isBlocked(outcome)) return outcome;
    carried = outcome;
  }
  const index = carried.findIndex(Boolean);
  const [inner, outer] = [points[index], carried[index]];
  return inner && outer ? { inner, outer } : blocked('no point of it takes input', 'ReceivesEvents');
}

/** Why the frames around a document keep the focus from it, if they do. */
export async function checkOwners(call: Call, { owner }: Frame): Promise<Blocked | undefined> {
  return owner && ((await owner.frame.run(call, 'checkFrame', owner.key)) ?? checkOwners(call, owner.frame));
}

/** The first of an element's points that the frames around it leave free. If there is none, it scrolls for the next try. */
export async function freeSpot(
  call: Call,
  frame: Frame,
  { key, points }: { key: Key; points: Point[] },
): Promise<Spot | Blocked> {
  const spot = await carryOut(call, frame, points);
  if (!isBlocked(spot) || spot.check !== 'ReceivesEvents') return spot;
  const count = tries.get(call) ?? 0;
  tries.set(call, count + 1);
  const alignment = ALIGNMENTS[count % TRIES_PER_ROUND];
  if (alignment) {
    // The scroll spreads to the frames around it, through other processes if need be.
    await frame.run(call, 'scrollTo', key, alignment);
    await call.tab.top.run(call, 'nextFrame');
  }
  return spot;
}

/**
 * Gives the point of the page at which to act, with the element's guard armed.
 *
 * A guard sees only its own frame's events. So on a page with frames the mouse goes there first, and nothing is
 * pressed until the element has been seen under it.
 */
export async function approach(call: Call, frame: Frame, aim: Aim, gesture: Gesture): Promise<Point | Blocked> {
  const spot = await freeSpot(call, frame, aim);
  if (isBlocked(spot) || aim.isArmed) return isBlocked(spot) ? spot : spot.outer;
  const { tab } = call;
  if (gesture === 'tap') for (const drawn of [frame, tab.top, tab.top]) await drawn.run(call, 'nextFrame');
  else await call.finish(tab.input.dispatch([{ type: 'move', ...spot.outer }]));
  const again = await carryOut(call, frame, [spot.inner]);
  if (isBlocked(again)) return again;
  if (Math.hypot(again.outer.x - spot.outer.x, again.outer.y - spot.outer.y) > 1) {
    return blocked('its frame is still moving, so it is not stable', 'Stable');
  }
  return (await frame.run(call, 'armPointer', aim.key, gesture, spot.inner)) ?? spot.outer;
}
