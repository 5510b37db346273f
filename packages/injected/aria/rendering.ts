import { keywordOf, words } from './attributes.ts';
import { flatChildren, flatParent } from './flat-tree.ts';

const NEVER_TEXT = words('base link meta noframes noscript script style template title');
const NEVER_SVG_TEXT = words('clipPath defs desc marker mask metadata pattern symbol');
const OPAQUE = words('audio embed frame iframe img input meter progress select textarea video');
const IN_LINE = words('contents inline ruby');

/** Whether an element's content is code or metadata, which not even a hidden label reads out. */
export function holdsNoText(element: Element): boolean {
  return NEVER_TEXT.has(element.localName) || (element instanceof SVGElement && NEVER_SVG_TEXT.has(element.localName));
}

/** Whether the browser draws the element itself, and shows neither its children nor generated content as text. */
export function isOpaque(element: Element): boolean {
  return OPAQUE.has(element.localName);
}

/** Whether the element hides all that it contains. `visibility` does not, since a child can turn it back on. */
export function hidesSubtree(element: Element, style: CSSStyleDeclaration): boolean {
  return style.display === 'none' || keywordOf(element, 'aria-hidden') === 'true';
}

/** A detached element has no computed values, and counts as visible. */
export function isInvisible(style: CSSStyleDeclaration): boolean {
  const visibility = style.visibility;
  return visibility === 'hidden' || visibility === 'collapse';
}

/** Whether a label is hidden by something that does not also hide the element that it labels. */
export function isHiddenApartFrom(label: Element, labelled: Element): boolean {
  if (isInvisible(getComputedStyle(label)) && !isInvisible(getComputedStyle(labelled))) return true;
  const shared = new Set<Element>();
  for (let above: Element | null = labelled; above; above = flatParent(above)) shared.add(above);
  for (let above: Element | null = label; above && !shared.has(above); above = flatParent(above)) {
    if (hidesSubtree(above, getComputedStyle(above))) return true;
  }
  return false;
}

/** The flat-tree children, less those that a closed `<details>` folds away. */
export function shownChildren(element: Element): Node[] {
  const children = flatChildren(element);
  if (!(element instanceof HTMLDetailsElement) || element.open) return children;
  const summary = children.find((child) => child instanceof Element && child.localName === 'summary');
  return summary ? [summary] : [];
}

/** Whether a box with this style runs on from its neighbours with no break between words. */
export function isInLine(style: CSSStyleDeclaration): boolean {
  const display = style.display;
  return display === '' || IN_LINE.has(display);
}

/** Applies `text-transform`. `startsMidWord` says that the text continues a word from an earlier node. */
export function transformText(text: string, style: CSSStyleDeclaration, startsMidWord: boolean): string {
  const transform = style.textTransform;
  if (transform.includes('uppercase')) return text.toUpperCase();
  if (transform.includes('lowercase')) return text.toLowerCase();
  if (!transform.includes('capitalize')) return text;
  return text.replace(/(?<![\p{L}\p{M}\p{N}_]['’]?)\p{L}/gu, (letter: string, index: number) =>
    index === 0 && startsMidWord ? letter : letter.toUpperCase(),
  );
}
