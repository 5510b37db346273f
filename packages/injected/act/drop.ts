import { boxOf, contains } from '../geometry.ts';
import { keyOf } from '../nodes.ts';
import { allText } from '../text.ts';
import { type Blocked, isBlocked, type Key, type Point } from '../types.ts';
import { checkVisible } from './checks.ts';
import { coverOf } from './hits.ts';
import { shownBoxes } from './points.ts';
import { reach } from './reach.ts';
import { scrollMark } from './scrolling.ts';

/** Libraries enlarge and tilt what is being dragged. */
const GHOST_GROWTH = 2;

function isUnpainted(element: Element): boolean {
  const { backgroundColor, backgroundImage } = getComputedStyle(element);
  return backgroundColor === 'rgba(0, 0, 0, 0)' && backgroundImage === 'none' && !allText(element).trim();
}

/**
 * Where to let go over an element, while something of this area is being dragged. During a drag, libraries that go by
 * coordinates turn off the target's pointer events, or lay a clear shield or a copy of what is dragged over it.
 */
export function aimDrop(
  element: Element,
  { area }: { area: number },
): { key: Key; points: Point[]; scrollMark: string } | Blocked {
  const tolerates = (hit: Element, { x, y }: Point): boolean => {
    const isShown = shownBoxes(element).some(
      (box) => x >= box.x && y >= box.y && x <= box.x + box.width && y <= box.y + box.height,
    );
    const cover = coverOf(hit, element);
    const { width, height } = boxOf(cover);
    return isShown && (contains(hit, element) || isUnpainted(cover) || width * height <= area * GHOST_GROWTH);
  };
  const points = checkVisible(element) ?? reach(element, element, { many: window !== window.top, tolerates });
  return isBlocked(points) ? points : { key: keyOf(element), points, scrollMark: scrollMark(element) };
}
