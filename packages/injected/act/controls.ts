import { flatAncestor } from '../aria/flat-tree.ts';
import { statesOf } from '../aria/states.ts';
import { isVisible } from '../geometry.ts';
import { descendants } from '../select/css.ts';
import { renderedText } from '../text.ts';

const NOT_TEXT = ['button', 'checkbox', 'file', 'hidden', 'image', 'radio', 'reset', 'submit'];
/** Types whose value is picked, or typed in segments, and cannot be inserted as text. */
const PICKED = ['color', 'date', 'datetime-local', 'month', 'range', 'time', 'week'];
const HIDDEN_VALUE = '••••••••';

export function isInput(element: Element, ...types: string[]): boolean {
  return element instanceof HTMLInputElement && types.includes(element.type);
}

export function isPicked(element: Element): boolean {
  return isInput(element, ...PICKED);
}

export function hasOwnValue(element: Element): element is HTMLInputElement | HTMLTextAreaElement {
  return element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
}

export function takesText(element: Element): boolean {
  if (hasOwnValue(element)) return !NOT_TEXT.includes(element.type);
  return element instanceof HTMLElement && (element.isContentEditable || Boolean(Reflect.get(element, 'editContext')));
}

export function isCheckable(element: Element): boolean {
  return checkedState(element) !== undefined;
}

export function checkedState(element: Element): boolean | 'mixed' | undefined {
  const { checked, pressed } = statesOf(element);
  return checked ?? pressed;
}

/** The control of the label that the element is, or is a plain part of. */
export function labelledControl(element: Element): Element | undefined {
  const isBoundary = (node: Element): boolean => node.matches('label, a[href], button, input, select, textarea');
  const nearest = isBoundary(element) ? element : flatAncestor(element, isBoundary);
  return nearest instanceof HTMLLabelElement ? (nearest.control ?? undefined) : undefined;
}

/** The control that an element stands for: itself, that of its label, or the only one inside it. */
export function controlFor(element: Element, fits: (control: Element) => boolean): Element {
  if (fits(element)) return element;
  const labelled = labelledControl(element);
  if (labelled && fits(labelled)) return labelled;
  // A whole form with one field in it is no way to say that field.
  if (element.matches('html, body, main, form')) return element;
  const inside = descendants(element).filter((inner) => fits(inner) && !inner.parentElement?.isContentEditable);
  const [only, another] = inside.length > 1 ? inside.filter(isVisible) : inside;
  if (only) return another ? element : only;
  // The text of an ARIA checkbox is inside it, where that of a native one is in its label.
  const around = flatAncestor(element, (above) => above.matches('a[href], button, [role]'));
  return around && isCheckable(around) && fits(around) && !element.matches('a[href], button') ? around : element;
}

export function isField(element: Element): boolean {
  return takesText(element) || element instanceof HTMLSelectElement || isInput(element, 'file') || isCheckable(element);
}

/** An editor keeps each line in a paragraph, and `innerText` would put an empty line between them. */
function editorText(editor: Element): string {
  const lines = [...editor.childNodes].filter((node) => !(node instanceof Text) || node.data.trim());
  const isLine = (node: Node): node is HTMLElement =>
    node instanceof HTMLElement && !getComputedStyle(node).display.startsWith('inline');
  if (lines.length < 2 || !lines.every(isLine)) return renderedText(editor);
  const shown = lines.filter((line) => line.checkVisibility());
  return shown
    .map((line) => line.innerText.replace(/\n$/, ''))
    .join('\n')
    .trim();
}

/** What a field holds. */
export function fieldValue(element: Element): string {
  if (hasOwnValue(element) || element instanceof HTMLSelectElement) return element.value;
  if (takesText(element)) return editorText(element).replaceAll('\u00a0', ' ');
  return element.getAttribute('aria-valuetext') ?? element.getAttribute('aria-valuenow') ?? renderedText(element);
}

const passwordFields = new WeakSet<Element>();

/** A "show password" button changes the field's type, and what it holds stays a password. */
export function isPassword(element: Element): boolean {
  if (isInput(element, 'password') || /-password/.test(element.getAttribute('autocomplete') ?? '')) {
    passwordFields.add(element);
  }
  return passwordFields.has(element);
}

/** A value as it may appear in a reply. */
export function masked(element: Element, value: string): string {
  return value && isPassword(element) ? HIDDEN_VALUE : value;
}
