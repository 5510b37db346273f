import { textOf } from './attributes.ts';

export { withNameCache } from './cache.ts';

/** The element's accessible name. */
export function nameOf(element: Element): string {
  return (textOf(element, 'aria-label') || element.textContent).replace(/\s+/g, ' ').trim();
}

/** The texts that label the element from outside. */
export function labelsOf(element: Element): string[] {
  return [textOf(element, 'aria-label')].filter(Boolean);
}
