import { holdsNoText } from '../aria/rendering.ts';

interface Edges {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** What the ancestors of a node leave visible of it. */
export interface Sight {
  /** Outside this, no scrolling brings anything into view. */
  clip: Edges;
  /** The same for a child that is positioned absolutely, which escapes the boxes that are not positioned. */
  absoluteClip: Edges;
  /** What shows on the screen now. */
  view: Edges;
}

/** An element's computed style, with the values that are needed again and again. Each read is a call into the browser. */
export interface Looks extends Pick<CSSStyleDeclaration, 'display' | 'position' | 'visibility' | 'overflow'> {
  style: CSSStyleDeclaration;
}

export function looksOf(element: Element): Looks {
  const style = getComputedStyle(element);
  const { display, position, visibility, overflow } = style;
  return { style, display, position, visibility, overflow };
}

/** A box as plain numbers, for the same reason. */
export function edgesOf(target: Element | Range): Edges {
  const { left, top, right, bottom } = target.getBoundingClientRect();
  return { left, top, right, bottom };
}

const FAR = 1e9;
const EVERYWHERE: Edges = { left: -FAR, top: -FAR, right: FAR, bottom: FAR };
const CLIPPED_AWAY = /^rect\((0|1)px,? (0|1)px,? (0|1)px,? (0|1)px\)$|^inset\((50|100)%\)$/;

function viewport(): Edges {
  return { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
}

export function wholePage(): Sight {
  // Nothing scrolls to what lies before the start of the page, which is where text is put to hide it.
  const isRightToLeft = getComputedStyle(document.body ?? document.documentElement).direction === 'rtl';
  const clip = { ...EVERYWHERE, left: isRightToLeft ? -FAR : -scrollX, top: -scrollY };
  return { clip, absoluteClip: clip, view: viewport() };
}

export function overlaps(a: Edges, b: Edges): boolean {
  return (
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1
  );
}

export function isWithin(inner: Edges, outer: Edges): boolean {
  return (
    inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom
  );
}

function cut(edges: Edges, box: Edges, across: boolean, down: boolean): Edges {
  return {
    left: across ? Math.max(edges.left, box.left) : edges.left,
    right: across ? Math.min(edges.right, box.right) : edges.right,
    top: down ? Math.max(edges.top, box.top) : edges.top,
    bottom: down ? Math.min(edges.bottom, box.bottom) : edges.bottom,
  };
}

/** Whether nothing in the element can be seen, whatever its descendants' styles. */
export function hidesAll(element: Element, { style, display, position }: Looks): boolean {
  if (display === 'none' || holdsNoText(element)) return true;
  // What is fading in is as good as there.
  if (style.opacity === '0' && element.getAnimations().every(({ playState }) => playState !== 'running')) return true;
  return (position === 'absolute' && CLIPPED_AWAY.test(style.clip)) || CLIPPED_AWAY.test(style.clipPath);
}

/** The sight of the element's own box. */
export function sightOf({ position }: Looks, outer: Sight): Sight {
  if (position === 'fixed') return { clip: viewport(), absoluteClip: viewport(), view: viewport() };
  if (position !== 'absolute' || outer.clip === outer.absoluteClip) return outer;
  return {
    clip: outer.absoluteClip,
    absoluteClip: outer.absoluteClip,
    view: cut(viewport(), outer.absoluteClip, true, true),
  };
}

/** The sight of the element's content, or nothing if none of that can be seen. */
export function sightInside(element: Element, looks: Looks, box: Edges, own: Sight): Sight | undefined {
  const { style, overflow, display, position } = looks;
  if (style.contentVisibility === 'hidden') return undefined;
  let { clip, view } = own;
  if (overflow !== 'visible' && display !== 'contents' && display !== 'inline') {
    const scrolls = /auto|scroll/.test(overflow);
    if (element !== document.documentElement && element !== document.body) {
      if (!overlaps(box, clip)) return undefined;
      const [across, down] = [style.overflowX !== 'visible', style.overflowY !== 'visible'];
      view = cut(view, box, across, down);
      clip = cut(clip, box, across, down);
    }
    if (scrolls)
      clip = { ...EVERYWHERE, top: box.top - element.scrollTop - (/reverse/.test(style.flexDirection) ? FAR : 0) };
  }
  const holdsAbsolutes = clip !== own.absoluteClip && (position !== 'static' || style.transform !== 'none');
  return clip === own.clip && view === own.view && !holdsAbsolutes
    ? own
    : { clip, view, absoluteClip: holdsAbsolutes ? clip : own.absoluteClip };
}

/** Whether text in this style leaves any ink. */
export function showsText({ style, visibility }: Looks): boolean {
  if (visibility !== 'visible' || style.fontSize === '0px') return false;
  return !/^rgba\(.*, 0\)$/.test(style.color) || style.backgroundClip.includes('text');
}

export function isScrollable(element: Element, { overflow }: Looks): boolean {
  if (!/auto|scroll/.test(overflow) || element === document.documentElement) return false;
  return element.scrollHeight > element.clientHeight + 4 && element.clientHeight > 0;
}
