import { flatAncestor, flatChildren, flatParent } from './aria/flat-tree.ts';
import type { Box, Point } from './types.ts';

export function isFrame(element: Element): element is HTMLIFrameElement {
  return element.localName === 'iframe' || element.localName === 'frame';
}

export function contains(outer: Element, inner: Element | null): boolean {
  return inner !== null && (inner === outer || flatAncestor(inner, (above) => above === outer) !== null);
}

function textRects(node: Node): DOMRect[] {
  const range = document.createRange();
  range.selectNodeContents(node);
  return [...range.getClientRects()];
}

/** The box around an area of an image map, on the image that uses the map. */
function areaRects(area: HTMLAreaElement): DOMRect[] {
  const name = area.closest('map')?.name;
  const image = name ? document.querySelector(`img[usemap="#${CSS.escape(name)}"]`) : null;
  if (!image || !isVisible(image)) return [];
  const box = image.getBoundingClientRect();
  const given = (area.coords.match(/-?[\d.]+/g) ?? []).map(Number);
  const [x = 0, y = 0, radius = 0] = given;
  const coords = /^circ/i.test(area.shape) ? [x - radius, y - radius, x + radius, y + radius] : given;
  if (coords.length < 4) return [box];
  const [xs, ys] = [coords.filter((_, index) => index % 2 === 0), coords.filter((_, index) => index % 2 === 1)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return [new DOMRect(box.x + left, box.y + top, Math.max(...xs) - left, Math.max(...ys) - top)];
}

/** The box of an SVG shape leaves out its stroke, which is all that there is of a level or upright line. */
function withStroke(element: Element, rect: DOMRect): DOMRect {
  const isLine = element instanceof SVGGeometryElement && (rect.width === 0) !== (rect.height === 0);
  if (!isLine || getComputedStyle(element).stroke === 'none') return rect;
  return new DOMRect(rect.x - 0.5, rect.y - 0.5, rect.width + 1, rect.height + 1);
}

/** An empty label may draw its control with a pseudo-element, whose size can be known and whose place is near. */
function drawnAround(label: Element, { x, y }: DOMRect): DOMRect[] {
  return ['::before', '::after'].flatMap((pseudo) => {
    const style = getComputedStyle(label, pseudo);
    const [width, height] = [Number.parseFloat(style.width), Number.parseFloat(style.height)];
    if (style.content === 'none' || !(width > 0 && height > 0)) return [];
    return new DOMRect(x - 2 * width, y - height, 4 * width, 3 * height);
  });
}

/** Where the element is drawn: a box for each line, or for one with no area of its own, those of its content. */
export function rectsOf(element: Element): DOMRect[] {
  const hasArea = ({ width, height }: DOMRect): boolean => width > 0 && height > 0;
  if (element instanceof HTMLAreaElement) return areaRects(element);
  const own = [...element.getClientRects()].map((rect) => withStroke(element, rect));
  if (own.some(hasArea)) return own.filter(hasArea);
  if (element instanceof HTMLLabelElement && own[0] && !element.hasChildNodes()) return drawnAround(element, own[0]);
  const { display, overflow } = getComputedStyle(element);
  if (display !== 'contents' && (own.length === 0 || overflow !== 'visible')) return [];
  return flatChildren(element).flatMap((child) =>
    child instanceof Element ? rectsOf(child) : child instanceof Text ? textRects(child).filter(hasArea) : [],
  );
}

export function isVisible(element: Element): boolean {
  // The options of a closed select have no box.
  const select = element instanceof HTMLOptionElement ? element.closest('select') : null;
  if (select && !select.multiple && select.size <= 1) return isVisible(select);
  if (element instanceof HTMLAreaElement || element.checkVisibility({ visibilityProperty: true }))
    return rectsOf(element).length > 0;
  const { display, visibility } = getComputedStyle(element);
  return display === 'contents' && visibility === 'visible' && rectsOf(element).length > 0;
}

/** Whether a modal dialog or the `inert` attribute keeps all input from the element. */
export function isInert(element: Element): boolean {
  for (let node: Element | null = element; node; node = flatParent(node)) {
    if (node.hasAttribute('inert')) return true;
    if (node.matches(':modal')) return false;
  }
  return document.querySelector(':modal') !== null;
}

export function boxOf(element: Element): Box {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x, y, width, height };
}

export function centreOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

/** The innermost element that a pointer at this point would reach. */
export function elementAt({ x, y }: Point): Element | null {
  let hit = document.elementFromPoint(x, y);
  while (hit?.shadowRoot) {
    const host: Element = hit;
    const root: ShadowRoot = hit.shadowRoot;
    const inner = root.elementFromPoint(x, y);
    // Over slotted text the answer is the host again, and only the full list names what surrounds the slot.
    const next = inner === host ? root.elementsFromPoint(x, y).find((found) => root.contains(found)) : inner;
    if (!next || !contains(host, next)) break;
    hit = next;
  }
  return hit;
}

export function focusedElement(): Element | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused;
}

/** Turns points of a frame's viewport into points of ours, through its border, padding and transforms. */
export function outOfFrame(frame: Element, points: Point[]): Point[] {
  let matrix = new DOMMatrix();
  for (let node: Element | null = frame; node; node = flatParent(node)) {
    const { transform, rotate, scale, zoom } = getComputedStyle(node);
    const own = [
      /^-?[\d.]+[a-z]+$/.test(rotate) ? `rotate(${rotate})` : '',
      /^[-\d. ]+$/.test(scale) ? `scale(${scale.split(' ').slice(0, 2).join()})` : '',
      transform.startsWith('matrix') ? transform : '',
      Number(zoom) > 0 ? `scale(${zoom})` : '',
    ];
    matrix = new DOMMatrix(own.join(' ').trim()).multiply(matrix);
  }
  const style = getComputedStyle(frame);
  const size = frame instanceof HTMLElement ? [frame.offsetWidth, frame.offsetHeight] : [];
  const left = frame.clientLeft + Number.parseFloat(style.paddingLeft) - (size[0] ?? 0) / 2;
  const top = frame.clientTop + Number.parseFloat(style.paddingTop) - (size[1] ?? 0) / 2;
  // An affine transform takes the centre of a box to the centre of its bounding box.
  const centre = centreOf(boxOf(frame));
  return points.map(({ x, y }) => ({
    x: centre.x + matrix.a * (x + left) + matrix.c * (y + top),
    y: centre.y + matrix.b * (x + left) + matrix.d * (y + top),
  }));
}
