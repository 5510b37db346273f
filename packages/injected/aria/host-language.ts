import { keywordOf, textOf, words } from './attributes.ts';
import { flatChildren } from './flat-tree.ts';

const CAPTION_TAGS = new Map([
  ['fieldset', 'legend'],
  ['figure', 'figcaption'],
  ['optgroup', 'legend'],
  ['table', 'caption'],
]);
const BUTTON_DEFAULTS = new Map([
  ['reset', 'Reset'],
  ['submit', 'Submit'],
]);
const TAKES_PLACEHOLDER = words('email number password search tel text url');
const RANGE_ROLES = words('meter progressbar scrollbar slider spinbutton');

/** The text that HTML or SVG gives an element in its own attributes, or in an SVG `<title>`. */
export function ownLabel(element: Element): string {
  if (element instanceof HTMLInputElement) return inputLabel(element);
  if (element instanceof SVGElement) {
    return childNamed(element, 'title')?.textContent.trim() || textOf(element, 'xlink:title');
  }
  switch (element.localName) {
    case 'area':
    case 'img':
      return textOf(element, 'alt');
    case 'optgroup':
    case 'option':
      return textOf(element, 'label');
    default:
      return '';
  }
}

/** The child that names its parent, such as a fieldset's legend. */
export function captionOf(element: Element): Element | undefined {
  const tag = CAPTION_TAGS.get(element.localName);
  return tag ? childNamed(element, tag) : undefined;
}

/** What names an element when nothing else does. */
export function lastResort(element: Element): string {
  const title = textOf(element, 'title');
  if (title) return title;
  if (element instanceof HTMLInputElement) {
    if (element.type === 'image') return 'Submit';
    if (element.type === 'file') return element.multiple ? 'Choose Files' : 'Choose File';
    if (!TAKES_PLACEHOLDER.has(element.type)) return '';
  }
  if (element.localName === 'table') return textOf(element, 'summary');
  const isField = element.localName === 'input' || element.localName === 'textarea';
  return (isField ? textOf(element, 'placeholder') : '') || textOf(element, 'aria-placeholder');
}

/**
 * What a control adds to the name of something else: its value as text, or the elements whose text is its value.
 * Null for an element that is not such a control.
 */
export function embeddedValue(element: Element, role: string): string | Element[] | null {
  if (isSecret(element)) return '';
  if (RANGE_ROLES.has(role)) {
    return textOf(element, 'aria-valuetext') || textOf(element, 'aria-valuenow') || nativeValue(element);
  }
  if (element instanceof HTMLSelectElement) return [...element.selectedOptions];
  if (role === 'listbox') return selectedOptions(element);
  if (role !== 'textbox' && role !== 'searchbox' && role !== 'combobox') return null;
  if (element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement) return element.value;
  const selected = role === 'combobox' ? selectedOptions(element) : [];
  return selected.length > 0 ? selected : [element];
}

function isSecret(element: Element): boolean {
  if (!(element instanceof HTMLInputElement)) return false;
  // A "show password" button turns the field into a text field, and leaves this hint.
  return element.type === 'password' || /\b(current|new)-password\b/.test(keywordOf(element, 'autocomplete'));
}

function nativeValue(element: Element): string {
  if (element instanceof HTMLInputElement) return element.value;
  const isGauge = element instanceof HTMLMeterElement || element instanceof HTMLProgressElement;
  return isGauge && element.hasAttribute('value') ? String(element.value) : '';
}

function selectedOptions(element: Element): Element[] {
  return [...element.querySelectorAll('[role~="option" i][aria-selected="true" i]')];
}

function inputLabel(input: HTMLInputElement): string {
  if (input.type === 'image') return textOf(input, 'alt') || textOf(input, 'value');
  if (input.type !== 'button' && !BUTTON_DEFAULTS.has(input.type)) return '';
  return input.getAttribute('value') ?? BUTTON_DEFAULTS.get(input.type) ?? '';
}

function childNamed(parent: Element, tag: string): Element | undefined {
  return flatChildren(parent).find((child): child is Element => child instanceof Element && child.localName === tag);
}
