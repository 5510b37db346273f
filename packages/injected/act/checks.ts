import { flatChildren } from '../aria/flat-tree.ts';
import { labelElementsOf } from '../aria/labels.ts';
import { isDisabled, isReadOnly } from '../aria/states.ts';
import { describe } from '../describe.ts';
import { boxOf, isVisible } from '../geometry.ts';
import { type Blocked, blocked, type Check, isBlocked, type Point } from '../types.ts';
import { isInput, labelledControl, takesText } from './controls.ts';
import { editingHost } from './fields.ts';
import { type Reach, reach } from './reach.ts';
import { isStable } from './stability.ts';

const FILLING_SHARE = 0.7;

export function checkVisible(element: Element): Blocked | undefined {
  return isVisible(element) ? undefined : blocked('it is not visible', 'Visible');
}

/** The control that takes up most of an element, as the real button does inside a component. */
function controlFilling(element: Element): Element | undefined {
  const areaOf = (node: Element): number => boxOf(node).width * boxOf(node).height;
  const least = areaOf(element) * FILLING_SHARE;
  for (let node: Element | undefined = element; node && least > 0; ) {
    if (node.matches('body, form, fieldset')) break;
    if (node.matches('button, input, select, textarea, [role=button]')) return node;
    const children: Element[] = flatChildren(node).filter((child) => child instanceof Element);
    node = children.slice(0, 10).find((child) => child instanceof HTMLSlotElement || areaOf(child) >= least);
  }
  return undefined;
}

export function checkEnabled(element: Element): Blocked | undefined {
  const control = labelledControl(element) ?? controlFilling(element);
  return isDisabled(element) || (control && isDisabled(control)) ? blocked('it is disabled', 'Enabled') : undefined;
}

export function checkWritable(element: Element): Blocked | undefined {
  return isReadOnly(element) || isReadOnly(editingHost(element)) ? blocked('it is read-only', 'Editable') : undefined;
}

export function checkEditable(element: Element): Blocked | undefined {
  return takesText(element) ? checkWritable(element) : blocked(`${describe(element)} is not editable`, 'Editable');
}

export async function checkStable(element: Element): Promise<Blocked | undefined> {
  return (await isStable(element)) ? undefined : blocked('it is still moving, so it is not stable', 'Stable');
}

/** What a person would aim at to operate the element: a styled control is often hidden behind its label. */
function surfacesOf(element: Element): Element[] {
  const labels = isInput(element, 'checkbox', 'radio', 'file') ? labelElementsOf(element) : [];
  return [element, ...labels].filter(isVisible);
}

/** Runs Visible, Stable and ReceivesEvents, and gives the points at which the element takes input. */
export async function checkReachable(element: Element, options: Reach): Promise<Point[] | Blocked> {
  let first: Blocked | undefined;
  for (const surface of surfacesOf(element)) {
    const outcome = (await checkStable(surface)) ?? checkVisible(surface) ?? reach(surface, element, options);
    if (!isBlocked(outcome)) return outcome;
    first = outcome;
  }
  return first ?? blocked('it is not visible', 'Visible');
}

export async function runAllChecks(element: Element): Promise<{ name: Check; passed: boolean; reason?: string }[]> {
  const [surface = element] = surfacesOf(element);
  const faults: [Check, unknown][] = [
    ['Visible', checkVisible(surface)],
    ['Stable', await checkStable(surface)],
    ['ReceivesEvents', checkVisible(surface) ?? reach(surface, element, {})],
    ['Enabled', checkEnabled(element)],
    ['Editable', checkEditable(element) ?? checkEnabled(element)],
  ];
  return faults.map(([name, fault]) =>
    isBlocked(fault) ? { name, passed: false, reason: fault.reason } : { name, passed: true },
  );
}
