import { flatParent } from '../aria/flat-tree.ts';
import { boxOf, centreOf, rectsOf } from '../geometry.ts';
import type { Box, Point } from '../types.ts';

const COARSE = [0.5, 0.25, 0.75, 0.08, 0.92];
const FINE_STEPS = 16;
const PATH_STEPS = 40;
const LINES_TRIED = 10;

function overlap(a: Box, b: Box): Box[] {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? [{ x, y, width, height }] : [];
}

function inViewport(element: Element): Box[] {
  const viewport = { x: 0, y: 0, width: innerWidth, height: innerHeight };
  return rectsOf(element)
    .flatMap((box) => overlap(box, viewport))
    .slice(0, LINES_TRIED);
}

/** The boxes around an element that clip or scroll it, from the inside out. The viewport is not among them. */
export function scrollBoxesOf(element: Element): Element[] {
  const boxes: Element[] = [];
  for (let node = flatParent(element); node && node !== document.documentElement; node = flatParent(node)) {
    // The overflow of the body passes to the viewport, unless the root has its own.
    if (node === document.body && getComputedStyle(document.documentElement).overflow === 'visible') break;
    if (getComputedStyle(node).overflow !== 'visible' && node.clientHeight > 0) boxes.push(node);
  }
  return boxes;
}

/** The parts of the element that neither the viewport nor a scroll box cuts off. */
export function shownBoxes(element: Element): Box[] {
  return scrollBoxesOf(element).reduce(
    (boxes, clip) => boxes.flatMap((box) => overlap(box, boxOf(clip))),
    inViewport(element),
  );
}

export function pointWithin(element: Element, offset: Point): Point {
  const { x, y } = boxOf(element);
  return { x: x + element.clientLeft + offset.x, y: y + element.clientTop + offset.y };
}

/** The points at which to try an element, likeliest first. */
export function* likelyPoints(element: Element): Generator<Point> {
  const boxes = inViewport(element);
  yield* boxes.map(centreOf);
  const shown = shownBoxes(element);
  // An element that is positioned may escape the boxes around it.
  for (const { x, y, width, height } of shown.length > 0 ? shown : boxes) {
    for (const down of COARSE) for (const across of COARSE) yield { x: x + width * across, y: y + height * down };
  }
}

/** Many more points, for an element of which only an edge, a corner or a stroke takes input. */
export function* unlikelyPoints(element: Element): Generator<Point> {
  if (element instanceof SVGGeometryElement) {
    const length = element.getTotalLength();
    for (let step = 0.5; step < PATH_STEPS; step++) {
      const { x, y } = element.getPointAtLength((length * step) / PATH_STEPS);
      yield new DOMPoint(x, y).matrixTransform(element.getScreenCTM() ?? undefined);
    }
  }
  const along = (start: number, size: number): number[] => {
    const steps = Math.min(FINE_STEPS, Math.ceil(size / 4));
    return Array.from({ length: steps + 1 }, (_, step) => start + 1 + ((size - 2) * step) / steps);
  };
  for (const box of inViewport(element).slice(0, 2)) {
    for (const y of along(box.y, box.height)) for (const x of along(box.x, box.width)) yield { x, y };
  }
}
