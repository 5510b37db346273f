import { flatAncestor, flatParent } from '../aria/flat-tree.ts';
import { labelElementsOf } from '../aria/labels.ts';
import { describe } from '../describe.ts';
import { contains, isFrame } from '../geometry.ts';
import { allText, fold } from '../text.ts';
import { takesText } from './controls.ts';

const BUTTONS = 'button, a[href], summary, [role=button], [role=link]';
const OWN_BEHAVIOUR = 'a[href], button, input, select, textarea';
const CLICKABLE = `${BUTTONS}, label, [onclick], [tabindex], [draggable=true]`;

function closest(element: Element, css: string): Element | null {
  return element.matches(css) ? element : flatAncestor(element, (above) => above.matches(css));
}

/**
 * Whether `hit` is the placeholder or the painted box that a small wrapper lays over its only field. Only an action
 * that confirms its own effect may rely on this.
 */
export function looksLike(field: Element, hit: Element | null): boolean {
  if (!hit || !field.matches('input, textarea') || hit.childElementCount > 2 || contains(hit, field)) return false;
  const wrapper = flatParent(field);
  if (!wrapper || wrapper.matches('body, form, main, dialog') || !contains(wrapper, hit)) return false;
  if (wrapper.querySelectorAll(`${OWN_BEHAVIOUR}, [role], iframe`).length > 1) return false;
  const [own, cover] = [field.getBoundingClientRect(), hit.getBoundingClientRect()];
  return getComputedStyle(hit).position !== 'fixed' && cover.height <= own.height + 24 && cover.width <= own.width + 60;
}

/** Whether input that lands on `hit` goes to the element. */
export function reaches(element: Element, hit: Element | null): boolean {
  if (!hit) return false;
  if (contains(element, hit)) return true;
  // The icon or the text inside a button often lets the pointer through to it.
  if (flatAncestor(element, (above) => above.matches(BUTTONS)) === hit) return true;
  // A label passes clicks on, except those on a link inside it.
  return labelElementsOf(element).some((label) => {
    const inner = closest(hit, OWN_BEHAVIOUR);
    return contains(label, hit) && !(inner && contains(label, inner));
  });
}

/** Whether something inside the element would keep a click at `hit` for itself, as a card's Remove button does. */
export function isIntercepted(element: Element, hit: Element): boolean {
  if (hit === element) return false;
  const inner = isFrame(hit) ? hit : closest(hit, `${OWN_BEHAVIOUR}, ${BUTTONS}`);
  if (!inner || inner === element || !contains(element, inner)) return false;
  if (isFrame(inner) || inner.matches(':disabled')) return true;
  // A wrapper that does nothing itself, or holds nothing else, is a way to say what it wraps.
  const isClickable = element.matches(CLICKABLE) || getComputedStyle(element).cursor === 'pointer';
  return isClickable && !takesText(inner) && fold(allText(inner)) !== fold(allText(element));
}

/** The cover as a whole: the banner, and not the paragraph in it that happens to be in the way. */
export function coverOf(hit: Element, covered: Element): Element {
  let cover = hit;
  for (let node: Element | null = hit; node && !contains(node, covered); node = flatParent(node)) {
    const isPlaced = /fixed|absolute|sticky/.test(getComputedStyle(node).position);
    if (isPlaced && (node.hasAttribute('id') || !cover.hasAttribute('id'))) cover = node;
  }
  return cover;
}

export function describeCover(hit: Element, covered: Element): string {
  return describe(coverOf(hit, covered));
}
