import { describe } from '../describe.ts';
import { boxOf, contains, elementAt, isInert } from '../geometry.ts';
import { type Blocked, blocked, type Point } from '../types.ts';
import { describeCover, isIntercepted, reaches } from './hits.ts';
import { likelyPoints, pointWithin, unlikelyPoints } from './points.ts';
import { scrollTo, scrollToHeight } from './scrolling.ts';

const POINTS_KEPT = 25;
const RESCROLL_MS = 250;
/** Where to look for a gap between sticky bars, from the top of a scroll box to its bottom. */
const HEIGHTS = [0.5, 0.7, 0.3, 0.8, 0.2, 0.6, 0.4, 0.9, 0.1];
const scrolledAt = new WeakMap<Element, number>();

export interface Reach {
  /** The point to use, from the element's top left corner. */
  offset?: Point;
  /** In a frame, several points are wanted, since the page around it may cover some. */
  many?: boolean;
  /** What else may lie at a point, if there is no better one. */
  tolerates?: (hit: Element, point: Point) => boolean;
}

function pointsAmong(candidates: Iterable<Point>, element: Element, { many, tolerates }: Reach): Point[] {
  const best: Point[] = [];
  const passable: Point[] = [];
  for (const { x, y } of candidates) {
    // Events carry whole pixels, and a thin element may hold none.
    for (const point of [
      { x: Math.round(x), y: Math.round(y) },
      { x, y },
    ]) {
      const hit = elementAt(point);
      const isOnIt = reaches(element, hit);
      if (!hit || !(isOnIt || tolerates?.(hit, point))) continue;
      (isOnIt && !isIntercepted(element, hit) ? best : passable).push(point);
      break;
    }
    if (best.length >= (many ? POINTS_KEPT : 1)) break;
  }
  return best.length > 0 ? best : passable;
}

function isTaken(element: Element, point: Point): boolean {
  return isIntercepted(element, elementAt(point) ?? element);
}

function candidatesOn(surface: Element, offset: Point | undefined): Iterable<Point> {
  return offset ? [pointWithin(surface, offset)] : likelyPoints(surface);
}

function isAllInViewport(element: Element): boolean {
  const { x, y, width, height } = boxOf(element);
  const fits = (start: number, size: number, room: number): boolean =>
    size > room || (start >= 0 && start + size <= room);
  return fits(x, width, innerWidth) && fits(y, height, innerHeight);
}

function obstacle(surface: Element, offset: Point | undefined): string {
  const [point] = candidatesOn(surface, offset);
  const hit = point && elementAt(point);
  if (!hit && surface instanceof HTMLOptionElement) return 'it is an option of a closed <select>. Use selectOption';
  if (hit && !contains(hit, surface)) return `it is covered by ${describeCover(hit, surface)}. Close that first`;
  if (isInert(surface)) return 'it is inert, or behind a modal dialog';
  if (getComputedStyle(surface).pointerEvents === 'none') return 'it has pointer-events: none';
  if (!hit) return 'it is outside the viewport, and scrolling does not bring it in';
  return `it is clipped or covered by ${describe(hit)}`;
}

/** Scrolls to one place after another, and ends with the element in the middle. */
function* placements(surface: Element, offset: Point | undefined): Generator<void> {
  for (const position of ['center', 'end', 'start'] as const) yield scrollTo(surface, position);
  for (const height of HEIGHTS) yield scrollToHeight(surface, height, offset);
  yield scrollTo(surface, 'center');
}

/** Scrolls until some point of the surface takes input to the element. The surface is the element or its label. */
export function reach(surface: Element, element: Element, options: Reach): Point[] | Blocked {
  const { offset } = options;
  const pointsHere = (): Point[] => pointsAmong(candidatesOn(surface, offset), element, options);
  // While an obstacle is waited out, searching at every frame would shake the page and starve it.
  const maySearch = performance.now() - (scrolledAt.get(surface) ?? -RESCROLL_MS) >= RESCROLL_MS;
  let points = isAllInViewport(surface) || !maySearch ? pointsHere() : [];
  // A label that is mostly a link may have only a few pixels of its own.
  if (!offset && element instanceof HTMLLabelElement && points[0] && isTaken(element, points[0])) {
    points = [...pointsAmong(unlikelyPoints(surface), element, options), ...points];
  }
  if (points.length > 0) return points;
  if (maySearch) {
    for (const _ of placements(surface, offset)) {
      points = pointsHere();
      if (points.length > 0) return points;
    }
    points = offset ? [] : pointsAmong(unlikelyPoints(surface), element, options);
    if (points.length > 0) return points;
    scrolledAt.set(surface, performance.now());
  }
  return blocked(obstacle(surface, offset), 'ReceivesEvents');
}
