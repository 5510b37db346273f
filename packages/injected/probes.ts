import { aimCheck, aimField, aimFocus, aimPointer, aimSelect, aimUpload } from './act/aim.ts';
import { checkEnabled, checkStable, checkVisible, runAllChecks } from './act/checks.ts';
import { isPassword } from './act/controls.ts';
import { aimDrop } from './act/drop.ts';
import { scrollTo } from './act/scrolling.ts';
import { withNameCache } from './aria/cache.ts';
import { nameOf } from './aria/name.ts';
import { roleOf } from './aria/role.ts';
import { boxOf, isVisible } from './geometry.ts';
import { keyOf } from './nodes.ts';
import { awaitState, infoOf, readChecked, readEditable, readValue } from './readings.ts';
import { renderedText } from './text.ts';
import type { Blocked, Box } from './types.ts';

async function bringIntoView(
  element: Element,
  { position }: { position: ScrollLogicalPosition },
): Promise<Box | Blocked> {
  const fault = checkVisible(element) ?? (await checkStable(element));
  if (fault) return fault;
  scrollTo(element, position);
  return boxOf(element);
}

function readAttribute(element: Element, { name, mask }: { name: string; mask: boolean }): string | null {
  return mask && name.toLowerCase() === 'value' && isPassword(element) ? null : element.getAttribute(name);
}

/**
 * What can be asked of the element that a selector finds. A probe gets the first match, its own argument, whether the
 * engine acts on the answer, and all the matches. It answers with a value, or with why it cannot yet.
 */
export const probes = {
  aimPointer,
  aimDrop,
  aimCheck,
  aimField,
  aimFocus,
  aimSelect,
  aimUpload,
  bringIntoView,
  awaitState,
  info: infoOf,
  infoOfAll: (_first: Element, _: null, _isFinal: boolean, all: Element[]) => withNameCache(() => all.map(infoOf)),
  key: (element: Element) => keyOf(element),
  text: renderedText,
  html: (element: Element) => element.innerHTML,
  value: readValue,
  role: roleOf,
  label: nameOf,
  box: boxOf,
  attribute: readAttribute,
  isVisible,
  isEnabled: (element: Element) => checkEnabled(element) === undefined,
  isChecked: readChecked,
  isEditable: readEditable,
  checks: runAllChecks,
};

export type ProbeName = keyof typeof probes;
export type ProbeArgument<Name extends ProbeName> =
  Parameters<(typeof probes)[Name]> extends [Element, infer Argument, ...unknown[]] ? Argument : null;
export type ProbeValue<Name extends ProbeName> = Exclude<Awaited<ReturnType<(typeof probes)[Name]>>, Blocked>;
