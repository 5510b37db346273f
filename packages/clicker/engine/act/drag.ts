import { isBlocked, type Point } from '#injected/types.ts';
import { quote } from '#protocol/text.ts';
import type { InputEvent } from '../../browser/input.ts';
import type { Call } from '../call.ts';
import { locate } from '../locate.ts';
import { type Acted, actOn, deliver } from './action.ts';
import { approach, freeSpot } from './aim.ts';
import { path } from './gestures.ts';

/** Further than a pointer must move before any library takes it for a drag. */
const DRAG_START_PX = 12;
const DRAG_STEPS = 5;
const MOST_AIMS = 3;

/** Where to let go, and whether that is out of date. */
interface Drop extends Point {
  hasScrolled(): Promise<boolean>;
}

export async function drag(call: Call, selector: string, target: string): Promise<Acted> {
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
  const aimDrop = (area: number): Promise<Drop> =>
    locate<'aimDrop', Drop>(call, { selector: target, probe: 'aimDrop', argument: { area } }, async (aim, frame) => {
      const spot = await freeSpot(call, frame, aim);
      if (isBlocked(spot)) return spot;
      const hasScrolled = async (): Promise<boolean> => {
        const mark = await frame.run(call, 'scrollMark', aim.key);
        return mark !== null && mark !== aim.scrollMark;
      };
      return { ...spot.outer, hasScrolled };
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
        // A box scrolls by itself under a drag that passes its edge slowly, and takes the target along.
        for (let aims = 1; aims <= MOST_AIMS; aims++) {
          const { x, y, hasScrolled } = await aboutTarget(() => aimDrop(aim.area));
          // A drop zone makes up its mind at a move within it.
          await send([...path(input.mouse, { x: x - 1, y }, aims === 1 ? DRAG_STEPS : 1), { type: 'move', x, y }]);
          await frame.run(call, 'nextFrame');
          if (!(await hasScrolled())) break;
        }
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
