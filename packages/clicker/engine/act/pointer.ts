import type { Aim } from '#injected/act/aim.ts';
import type { Gesture } from '#injected/act/pointer-guard.ts';
import { type Blocked, isBlocked, type Point } from '#injected/types.ts';
import type { InputEvent } from '../../browser/input.ts';
import type { Call } from '../call.ts';
import type { Frame } from '../frame.ts';
import type { Handlers } from '../handler.ts';
import { type Acted, actOn, deliver } from './action.ts';
import { approach } from './aim.ts';
import { drag } from './drag.ts';
import { type ClickOptions, clicking } from './gestures.ts';

/** Makes a gesture at an element that has passed its checks. */
export async function pointAt(
  call: Call,
  frame: Frame,
  aim: Aim,
  gesture: Gesture,
  events: (point: Point) => InputEvent[],
): Promise<Blocked | undefined> {
  const point = await approach(call, frame, aim, gesture);
  if (isBlocked(point)) return point;
  // A touch is delivered before its click, which must be waited for.
  const isEarlyEnough = gesture !== 'tap';
  const outcome = await deliver(call, frame, () => call.tab.input.dispatch(events(point)), { isEarlyEnough });
  return isBlocked(outcome) ? outcome : undefined;
}

function gestureOn(
  call: Call,
  { selector, position }: { selector: string; position?: Point },
  gesture: Gesture,
  events: (point: Point) => InputEvent[],
): Promise<Acted> {
  return actOn(call, { selector, probe: 'aimPointer', argument: { gesture, position } }, (aim, frame) =>
    pointAt(call, frame, aim, gesture, events),
  );
}

function click(
  call: Call,
  params: { selector: string; position?: Point } & ClickOptions,
  clickCount: number,
): Promise<Acted> {
  const isPlain =
    (params.button ?? 'left') === 'left' && !(process.platform === 'darwin' && params.modifiers?.includes('Control'));
  const gesture = !isPlain ? 'press' : clickCount === 2 ? 'dblclick' : 'click';
  return gestureOn(call, params, gesture, (point) => clicking(point, { ...params, clickCount }));
}

export const pointer = {
  click: (params, call) => click(call, params, 1),
  dblclick: (params, call) => click(call, params, 2),
  hover: (params, call) => gestureOn(call, params, 'hover', (point) => [{ type: 'move', ...point }]),
  tap: (params, call) => gestureOn(call, params, 'tap', (point) => [{ type: 'tap', ...point }]),
  dragTo: ({ selector, target }, call) => drag(call, selector, target),
  scrollIntoView: ({ selector }, call) =>
    actOn(call, { selector, probe: 'bringIntoView', argument: { position: 'center' } }, async () => {
      // The page hears of a scroll, and a frame passes it on, only when it is next drawn.
      await call.tab.top.run(call, 'nextFrame');
      return undefined;
    }),
} satisfies Partial<Handlers>;
