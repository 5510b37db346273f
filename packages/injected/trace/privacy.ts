import { controlFor, isField, isPassword } from '../act/controls.ts';
import { isFrame } from '../geometry.ts';
import { elementOf, keyOf } from '../nodes.ts';
import { descendants } from '../select/css.ts';
import type { Key } from '../types.ts';

function focused(): Element | null {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

/**
 * Whether text for an element, or with a null key for the focus, may land in a password field. Text that `wanders`
 * holds a tab, and so may reach any field. If the focus is in a frame, that is the one to ask.
 */
export function takesPassword(key: Key | null, wanders: boolean): boolean | { frame: Key } {
  const element = key === null ? focused() : controlFor(elementOf(key), isField);
  if (wanders && descendants(document).some(isPassword)) return true;
  if (element && isFrame(element)) return { frame: keyOf(element) };
  return element ? isPassword(element) : false;
}

/** What the password fields hold, and all the text that a picture of the document could show. */
export function exposure(): { passwords: string[]; shown: string } {
  const passwords: string[] = [];
  const shown = [document.body?.innerText ?? ''];
  for (const element of descendants(document)) {
    if (element.shadowRoot) shown.push(element.shadowRoot.textContent ?? '');
    if (!(element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement)) continue;
    if (isPassword(element)) passwords.push(element.value);
    if (element.type !== 'password' && element.type !== 'hidden') shown.push(element.value);
  }
  return { passwords, shown: shown.join('\n') };
}
