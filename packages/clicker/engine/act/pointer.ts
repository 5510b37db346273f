import type { Aim } from '#injected/act/aim.ts';
import type { Gesture } from '#injected/act/pointer-guard.ts';
import { type Blocked, isBlocked, type Point } from '#injected/types.ts';
import { quote } from '#protocol/text.ts';
import type { InputEvent } from '../../browser/input.ts';
import type { Call } from '../call.ts';
import type { Frame } from '../frame.ts';
import type { Handlers } from '../handler.ts';
import { locate } from '../locate.ts';
import { type Acted, actOn, deliver } from './action.ts';
import { approach, freeSpot } from './aim.ts';
import { type ClickOptions, clicking, path } from './gestures.ts';

/** Further than a pointer must move before any library takes it for a drag. */
const DRAG_START_PX = 12;
const DRAG_STEPS = 5;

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

async function drag(call: Call, selector: string, target: string): Promise<Acted> {
  const { input } = call.tab;
  // The page must see each move by itself, so they are not sent together.
  const send = async (events: InputEvent[]): Promise<void> => {
    for (const event of events) await call.finish(input.dispatch([event]));
  };
  const aboutTarget = async <T>(step: () => Promise<T>): Promise<T> => {
    const { goal } = call;
    call.goal = `drop on ${quote(target, 200)}`;
    call.data.selector = target;
    const result = await step();
    call.goal = goal;
    call.data.selector = selector;
    return result;
  };
  // A drop zone may show only during a drag, so at first it need only exist.
  await aboutTarget(() => locate(call, { selector: target, probe: 'key', argument: null, acts: true }, () => null));
  const dropPoint = (area: number): Promise<Point> =>
    locate<'aimDrop', Point>(call, { selector: target, probe: 'aimDrop', argument: { area } }, async (aim, frame) => {
      const spot = await freeSpot(call, frame, aim);
      return isBlocked(spot) ? spot : spot.outer;
    });

  return actOn(call, { selector, probe: 'aimPointer', argument: { gesture: 'drag' } }, async (aim, frame) => {
    const from = await approach(call, frame, aim, 'drag');
    if (isBlocked(from)) return from;
    const dragAndDrop = async (): Promise<void> => {
      await input.dispatch([
        { type: 'move', ...from },
        { type: 'down', button: 'left', clickCount: 1 },
      ]);
      try {
        await send(path(from, { x: from.x + DRAG_START_PX, y: from.y + DRAG_START_PX / 2 }, 3));
        const { x, y } = await aboutTarget(() => dropPoint(aim.area));
        // A drop zone makes up its mind at a move within it.
        await send([...path(input.mouse, { x: x - 1, y }, DRAG_STEPS), { type: 'move', x, y }]);
        await frame.run(call, 'nextFrame');
      } catch (error) {
        // A drag by pointer events cannot be cancelled, only taken back to where it began.
        await input.dispatch([{ type: 'move', ...from }]);
        await input.dispatch([{ type: 'cancelDrag' }]);
        throw error;
      } finally {
        await input.dispatch([{ type: 'up', button: 'left', clickCount: 1 }]);
      }
    };
    const outcome = await deliver(call, frame, dragAndDrop, { isEarlyEnough: false });
    return isBlocked(outcome) ? outcome : undefined;
  });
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
