import { flatAncestor, flatParent } from '../aria/flat-tree.ts';
import { labelElementsOf } from '../aria/labels.ts';
import { describe } from '../describe.ts';
import { boxOf, centreOf, contains, elementAt, isInert, rectsOf } from '../geometry.ts';
import { type Blocked, type Box, blocked, type Point } from '../types.ts';
import { discountScroll } from './stability.ts';

const GRID = [0.5, 0.25, 0.75, 0.08, 0.92];
const POINTS_KEPT = 25;
const RESCROLL_MS = 250;
const BUTTONS = 'button, a[href], summary, [role=button], [role=link]';
const OWN_BEHAVIOUR = 'a[href], button, input, select, textarea';
const scrolledAt = new WeakMap<Element, number>();

/** Whether input that lands on `hit` goes to the element. */
export function reaches(element: Element, hit: Element | null): boolean {
  if (!hit) return false;
  if (contains(element, hit)) return true;
  // The icon or the text inside a button often lets the pointer through to it.
  if (flatAncestor(element, (above) => above.matches(BUTTONS)) === hit) return true;
  // A label passes clicks on, except those on a link inside it.
  return labelElementsOf(element).some((label) => {
    const inner = hit.closest(OWN_BEHAVIOUR);
    return contains(label, hit) && !(inner && contains(label, inner));
  });
}

function inViewport({ x, y, width, height }: Box): Box[] {
  const [left, top] = [Math.max(x, 0), Math.max(y, 0)];
  const [right, bottom] = [Math.min(x + width, innerWidth), Math.min(y + height, innerHeight)];
  return right > left && bottom > top ? [{ x: left, y: top, width: right - left, height: bottom - top }] : [];
}

function* candidates(element: Element, offset: Point | undefined): Generator<Point> {
  if (offset) {
    const { x, y } = boxOf(element);
    yield { x: x + element.clientLeft + offset.x, y: y + element.clientTop + offset.y };
    return;
  }
  const boxes = rectsOf(element).slice(0, 10).flatMap(inViewport);
  yield* boxes.map(centreOf);
  for (const { x, y, width, height } of boxes) {
    for (const down of GRID) for (const across of GRID) yield { x: x + width * across, y: y + height * down };
  }
}

export interface Reach {
  /** The point to use, from the element's top left corner. */
  offset?: Point;
  /** In a frame, several points are wanted, since the page around it may cover some. */
  many?: boolean;
}

function pointsOn(surface: Element, element: Element, { offset, many }: Reach): Point[] {
  const points: Point[] = [];
  for (const candidate of candidates(surface, offset)) {
    // Events carry whole pixels, and a thin element may hold none.
    const point = [{ x: Math.round(candidate.x), y: Math.round(candidate.y) }, candidate].find((point) =>
      reaches(element, elementAt(point)),
    );
    if (point) points.push(point);
    if (points.length >= (many ? POINTS_KEPT : 1)) break;
  }
  return points;
}

export function scrollTo(element: Element, position: ScrollLogicalPosition): void {
  const before = boxOf(element);
  // An element with `display: contents` has no box to scroll to.
  const boxed = element.getClientRects().length > 0 ? element : (element.firstElementChild ?? flatParent(element));
  boxed?.scrollIntoView({ block: position, inline: position, behavior: 'instant' });
  discountScroll(element, before);
}

function isAllInViewport(element: Element): boolean {
  const { x, y, width, height } = boxOf(element);
  const fits = (start: number, size: number, room: number): boolean =>
    size > room || (start >= 0 && start + size <= room);
  return fits(x, width, innerWidth) && fits(y, height, innerHeight);
}

/** Names the cover as a whole: the banner, and not the paragraph in it that happens to be in the way. */
export function describeCover(hit: Element, covered: Element): string {
  let cover = hit;
  for (let node: Element | null = hit; node && !contains(node, covered); node = flatParent(node)) {
    const isPlaced = /fixed|absolute|sticky/.test(getComputedStyle(node).position);
    if (isPlaced && (node.hasAttribute('id') || !cover.hasAttribute('id'))) cover = node;
  }
  return describe(cover);
}

function obstacle(surface: Element, offset: Point | undefined): string {
  const [point] = candidates(surface, offset);
  const hit = point && elementAt(point);
  if (hit && !contains(hit, surface)) return `it is covered by ${describeCover(hit, surface)}. Close that first`;
  if (isInert(surface)) return 'it is inert, or behind a modal dialog';
  if (getComputedStyle(surface).pointerEvents === 'none') return 'it has pointer-events: none';
  if (!hit) return 'it is outside the viewport, and scrolling does not bring it in';
  return `it is clipped or covered by ${describe(hit)}`;
}

/** Scrolls until some point of the surface takes input to the element. The surface is the element or its label. */
export function reach(surface: Element, element: Element, options: Reach): Point[] | Blocked {
  // While an obstacle is waited out, scrolling to and fro at every frame would shake the page.
  const mayScroll = performance.now() - (scrolledAt.get(surface) ?? -RESCROLL_MS) >= RESCROLL_MS;
  let points = isAllInViewport(surface) || !mayScroll ? pointsOn(surface, element, options) : [];
  if (points.length > 0) return points;
  if (mayScroll) {
    for (const position of ['center', 'end', 'start', 'center'] as const) {
      scrollTo(surface, position);
      points = pointsOn(surface, element, options);
      if (points.length > 0) return points;
    }
    scrolledAt.set(surface, performance.now());
  }
  return blocked(obstacle(surface, options.offset), 'ReceivesEvents');
}
