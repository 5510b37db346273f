import { Failure } from '#protocol/failure.ts';
import { clip, quote } from '#protocol/text.ts';
import { checkEditable, checkEnabled, checkVisible } from './act/checks.ts';
import { checkedState, controlFor, fieldValue, isCheckable, isField, masked, takesText } from './act/controls.ts';
import { describe } from './describe.ts';
import { boxOf, isVisible } from './geometry.ts';
import { keyOf } from './nodes.ts';
import { holdsPart } from './select/partial.ts';
import { fold, renderedText } from './text.ts';
import { type Blocked, type Box, blocked, type Key } from './types.ts';

const TEXT_KEPT = 1000;

export interface Info {
  key: Key;
  tag: string;
  text: string;
  box: Box;
}

export function infoOf(element: Element): Info {
  const text = clip(renderedText(element), TEXT_KEPT);
  return { key: keyOf(element), tag: element.localName, text, box: boxOf(element) };
}

export function readValue(element: Element, { mask }: { mask: boolean }): string {
  const field = controlFor(element, isField);
  if (!isField(field) && !field.matches('input, output, [aria-valuenow], [role=combobox]')) {
    throw new Failure('action failed', `${describe(element)} is no field, so it has no value. Read its text.`);
  }
  return mask ? masked(field, fieldValue(field)) : fieldValue(field);
}

export function readChecked(element: Element): boolean {
  const state = checkedState(controlFor(element, isCheckable));
  if (state !== undefined) return state === true;
  throw new Failure('action failed', `${describe(element)} is no checkbox, radio button or switch.`);
}

export function readEditable(element: Element): boolean {
  const field = controlFor(element, takesText);
  return !(checkEditable(field) ?? checkEnabled(field));
}

const unless = (holds: boolean, reason: string): Blocked | undefined => (holds ? undefined : blocked(reason));

const STATES = {
  attached: () => undefined,
  detached: () => blocked('it is still there'),
  visible: checkVisible,
  hidden: (element) => unless(!isVisible(element), 'it is still visible'),
  enabled: checkEnabled,
  disabled: (element) => unless(checkEnabled(element) !== undefined, 'it is enabled'),
  editable: (element) => unless(readEditable(element), 'it is not editable'),
  checked: (element) => unless(readChecked(element), 'it is not ticked'),
  unchecked: (element) => unless(!readChecked(element), 'it is ticked'),
} satisfies Record<string, (element: Element) => Blocked | undefined>;

export type State = keyof typeof STATES;

export function awaitState(element: Element, { state, text }: { state: State; text?: string }): Blocked | null {
  if (text === undefined) return STATES[state](element) ?? null;
  const shown = isVisible(element) ? renderedText(element) : '';
  const hasText = holdsPart(element, shown, fold(text));
  if (state === 'hidden' || state === 'detached') return hasText ? blocked('the text is still there') : null;
  const isPage = element === document.body;
  if (!hasText) return blocked(isPage ? 'the page does not show it' : `its text is ${quote(shown)}`);
  return STATES[state](element) ?? null;
}
