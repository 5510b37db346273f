import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { nextTask } from '../activity.ts';
import { flatAncestor } from '../aria/flat-tree.ts';
import { describe } from '../describe.ts';
import { contains, focusedElement } from '../geometry.ts';
import { isFirefox } from '../is-firefox.ts';
import { follow, keyOf } from '../nodes.ts';
import { type Blocked, blocked } from '../types.ts';
import { holding } from './acceptance.ts';
import { fieldValue, hasOwnValue, isInput, isPicked, takesText } from './controls.ts';

const FORMATS: Record<string, string> = {
  color: '#ff8800',
  date: '2030-12-31',
  'datetime-local': '2030-12-31T23:59',
  month: '2030-12',
  time: '23:59',
  week: '2030-W52',
};

/** The element that takes the focus when this one is edited: inside rich text, that is the editor as a whole. */
export function editingHost(element: Element): Element {
  if (hasOwnValue(element) || !element.parentElement?.isContentEditable) return element;
  return flatAncestor(element, (above) => !above.parentElement?.isContentEditable) ?? element;
}

export function takeFocus(element: Element): Blocked | undefined {
  const host = editingHost(element);
  if (!contains(host, focusedElement()) || !document.hasFocus()) {
    if (host instanceof HTMLElement || host instanceof SVGElement) host.focus({ preventScroll: true });
  }
  const focused = focusedElement();
  if (contains(host, focused)) return undefined;
  const isTaken = takesText(element) && focused && focused !== document.body;
  return blocked(
    isTaken ? `the page gives the focus to ${describe(focused)} in its place` : 'it does not take the focus',
  );
}

/** Firefox cannot be asked to move a caret to the end of a document. */
function moveCaretInFirefox(field: Element): void {
  if (hasOwnValue(field)) {
    // Nothing but a new value moves that of an email or a number field.
    const { value } = field;
    if (value) for (const each of ['', value]) field.value = each;
    return;
  }
  let last = field;
  for (;;) {
    const child = [...last.childNodes].findLast((node) => node instanceof Element || node.textContent?.trim());
    if (!(child instanceof HTMLElement && child.isContentEditable && child.hasChildNodes())) break;
    last = child;
  }
  getSelection()?.collapse(last, last.childNodes.length - Number(last.lastChild instanceof HTMLBRElement));
}

export function moveCaretToEnd(field: Element): void {
  if (isPicked(field)) return;
  if (hasOwnValue(field) && field.selectionStart !== null) {
    field.setSelectionRange(field.value.length, field.value.length);
    return;
  }
  if (isFirefox) {
    moveCaretInFirefox(field);
    return;
  }
  const selection = getSelection();
  // Email and number fields have no selection of their own, and follow the document's.
  if (editingHost(field) === field) selection?.modify('move', 'forward', 'documentboundary');
  else selection?.collapse(field, field.childNodes.length);
}

export function selectContent(field: Element): void {
  if (hasOwnValue(field)) field.select();
  else getSelection()?.selectAllChildren(field);
}

export function announceChange(field: Element): void {
  field.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  field.dispatchEvent(new Event('change', { bubbles: true }));
}

function isSameValue(input: HTMLInputElement, text: string): boolean {
  if (isInput(input, 'range')) return text !== '' && Number(input.value) === Number(text);
  // A colour that the browser cannot read becomes black, and a date becomes empty.
  if (isInput(input, 'color')) return input.value !== '#000000' || /^(#0{3}|#0{6}|black)$/i.test(text);
  return (input.value === '') === (text === '');
}

/** Sets a date, a colour or a slider, as the browser's own picker does. */
export async function pickValue(input: Element, text: string): Promise<string> {
  if (!(input instanceof HTMLInputElement)) throw new Failure('action failed', 'the page changed the field.');
  const before = input.value;
  input.value = text.trim();
  if (!isSameValue(input, text.trim())) {
    input.value = before;
    const form = FORMATS[input.type] ?? `${input.min || 0} to ${input.max || 100}, in steps of ${input.step || 1}`;
    const reason = `the browser refused ${quote(text)}: a ${input.type} field takes a value like ${form}`;
    throw new Failure('action failed', `${reason}. ${holding(input)}.`);
  }
  const isChange = input.value !== before;
  const key = keyOf(input);
  announceChange(input);
  await nextTask();
  // The page may have drawn the field again.
  const current = follow(key) ?? input;
  const value = fieldValue(current);
  if ((isChange && value === before) || (value === '' && text.trim() !== '')) {
    throw new Failure('action failed', `the page did not accept the value. ${holding(current)}.`);
  }
  return value;
}
