import type { Part } from '../types.ts';
import { select } from './chain.ts';

const selectors = new WeakMap<Element, Part[]>();

export function rememberSelector(element: Element, parts: Part[]): void {
  selectors.set(element, parts);
}

/** What the selector that found an element finds now. */
export function findAgain(element: Element): Element | undefined {
  const matches = select(selectors.get(element) ?? []);
  return matches.type === 'found' ? matches.elements[0] : undefined;
}
