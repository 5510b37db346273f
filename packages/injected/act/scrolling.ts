import { flatAncestor, flatParent } from '../aria/flat-tree.ts';
import { boxOf, centreOf, rectsOf } from '../geometry.ts';
import type { Point } from '../types.ts';
import { pointWithin, scrollBoxesOf } from './points.ts';
import { discountScroll } from './stability.ts';

/** Scrolls every box around the element until a point of it is so far down that box, from 0 to 1. */
export function scrollToHeight(element: Element, height: number, offset?: Point): void {
  const before = boxOf(element);
  const point = (): Point => (offset ? pointWithin(element, offset) : centreOf(rectsOf(element)[0] ?? before));
  const viewport = { x: 0, y: 0, width: innerWidth, height: innerHeight };
  for (const scroller of [...scrollBoxesOf(element), window]) {
    const box = scroller instanceof Element ? boxOf(scroller) : viewport;
    const { x, y } = point();
    const [left, top] = scroller instanceof Element ? [scroller.scrollLeft, scroller.scrollTop] : [scrollX, scrollY];
    scroller.scrollBy({ left: x - centreOf(box).x, top: y - box.y - box.height * height, behavior: 'instant' });
    // A fixed element does not move with the page, which is then better left where it was.
    if (point().x === x && point().y === y) scroller.scrollTo({ left, top, behavior: 'instant' });
  }
  discountScroll(element, before);
}

export function scrollTo(element: Element, position: ScrollLogicalPosition): void {
  const before = boxOf(element);
  const hasBox = (node: Element): boolean => node.getClientRects().length > 0;
  const boxed = hasBox(element) ? element : flatAncestor(element, hasBox);
  boxed?.scrollIntoView({ block: position, inline: position, behavior: 'instant' });
  discountScroll(element, before);
  // With `display: contents`, or as an area of an image, it is only somewhere inside what was scrolled to.
  if (boxed !== element) scrollToHeight(element, 0.5);
}

/** How far each box around an element is scrolled, as a text that changes when any of them does. */
export function scrollMark(element: Element): string {
  const offsets: number[] = [];
  for (let box = flatParent(element); box; box = flatParent(box)) offsets.push(box.scrollLeft, box.scrollTop);
  return offsets.join();
}
