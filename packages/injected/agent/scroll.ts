import { nextFrame } from '../activity.ts';
import { flatParent } from '../aria/flat-tree.ts';
import { elementAt } from '../geometry.ts';
import { descendants } from '../select/css.ts';

export type Direction = 'up' | 'down' | 'left' | 'right' | 'top' | 'bottom';

/** A part of the last screen stays in view, so that the reader keeps its place. */
const SCREEN = 0.85;

function scrollerFor(start: Element | null, isAcross: boolean): Element {
  const page = document.scrollingElement ?? document.documentElement;
  const hasRoom = (element: Element): boolean =>
    isAcross ? element.scrollWidth > element.clientWidth + 1 : element.scrollHeight > element.clientHeight + 1;
  const scrolls = (element: Element): boolean =>
    hasRoom(element) && /auto|scroll/.test(getComputedStyle(element)[isAcross ? 'overflowX' : 'overflowY']);
  if (!start && hasRoom(page) && !document.querySelector(':modal, [aria-modal=true]')) return page;
  for (let node = start ?? elementAt({ x: innerWidth / 2, y: innerHeight / 2 }); node; node = flatParent(node)) {
    if (node !== document.documentElement && scrolls(node)) return node;
    // An app that fills the window scrolls in its largest box.
    if (node === start || (!start && node === document.body && !hasRoom(page))) {
      const area = ({ clientWidth, clientHeight }: Element): number => clientWidth * clientHeight;
      const [largest] = descendants(node)
        .filter(scrolls)
        .sort((a, b) => area(b) - area(a));
      if (largest) return largest;
    }
  }
  return page;
}

export async function scroll(
  start: Element | null,
  direction: Direction,
  amount: number | null,
): Promise<{ moved: number; position: number; end: number }> {
  const isAcross = direction === 'left' || direction === 'right';
  const scroller = scrollerFor(start, isAcross);
  const position = (): number => Math.round(isAcross ? scroller.scrollLeft : scroller.scrollTop);
  const [screen, whole] = isAcross
    ? [scroller.clientWidth, scroller.scrollWidth]
    : [scroller.clientHeight, scroller.scrollHeight];
  const distance = direction === 'top' || direction === 'bottom' ? whole : (amount ?? screen * SCREEN);
  const before = position();
  const sign = ['up', 'left', 'top'].includes(direction) ? -1 : 1;
  scroller.scrollBy({ [isAcross ? 'left' : 'top']: sign * distance, behavior: 'instant' });
  const result = { moved: position() - before, position: position(), end: whole - screen };
  // Scroll listeners run with the next frame, and observers of intersections after it.
  await nextFrame();
  await nextFrame();
  return result;
}
