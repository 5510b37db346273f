import { Failure } from '#protocol/failure.ts';
import { nextFrame, nextTask } from '../activity.ts';
import { describe } from '../describe.ts';
import { boxOf, contains, isVisible } from '../geometry.ts';
import { isFirefox } from '../is-firefox.ts';
import { keyOf } from '../nodes.ts';
import { hasSeenShadowFrame } from '../select/css.ts';
import { type Blocked, isBlocked, type Key, type Point } from '../types.ts';
import { isBox } from './acceptance.ts';
import { checkEditable, checkEnabled, checkReachable, checkVisible, checkWritable } from './checks.ts';
import {
  checkedState,
  controlFor,
  fieldValue,
  hasOwnValue,
  isCheckable,
  isField,
  isInput,
  isPicked,
  takesText,
} from './controls.ts';
import { editingHost, moveCaretToEnd, selectContent, takeFocus } from './fields.ts';
import { looksLike } from './hits.ts';
import { type Entry, KeyGuard } from './key-guard.ts';
import { type Choice, findOptions, valuesAt } from './options.ts';
import { type Gesture, PointerGuard } from './pointer-guard.ts';

export interface Aim {
  key: Key;
  points: Point[];
  /** With frames about, the browser may route the pointer by a layout that is out of date. */
  isArmed: boolean;
  area: number;
}

const isFramed = window !== window.top;

/** `window.length` leaves out the frames in shadow roots. */
function hasFrames(): boolean {
  return window.length > 0 || hasSeenShadowFrame();
}

/** Each of these prepares one kind of action. With `isFinal` the input comes next; without, the page is left alone. */
export async function aimPointer(
  element: Element,
  { gesture, position }: { gesture?: Gesture; position?: Point },
  isFinal: boolean,
): Promise<Aim | Blocked> {
  // Firefox takes the mouse's events and drops nothing, which would pass for a success.
  if (gesture === 'drag' && isFirefox && element.closest('[draggable=true]')) {
    throw new Failure('unsupported operation', 'HTML drag and drop is not supported by Firefox.');
  }
  const tolerates = (hit: Element): boolean => gesture === 'tick' && looksLike(element, hit);
  const points = await checkReachable(element, { offset: position, many: isFramed, tolerates });
  if (isBlocked(points)) return points;
  const disabled = gesture && gesture !== 'hover' ? checkEnabled(element) : undefined;
  if (disabled) return disabled;
  const [point] = points;
  const isArmed = isFinal && (gesture === 'hover' || (!isFramed && !hasFrames()));
  if (isArmed && gesture && point) new PointerGuard(element, gesture, point);
  const { width, height } = boxOf(element);
  return { key: keyOf(element), points, isArmed, area: width * height };
}

export async function aimCheck(
  element: Element,
  { checked }: { checked: boolean },
  isFinal: boolean,
): Promise<{ key: Key; wasMixed: boolean; aim?: Aim } | Blocked> {
  const control = controlFor(element, isCheckable);
  const state = checkedState(control);
  if (state === undefined) {
    throw new Failure('action failed', `${describe(element)} is no checkbox, radio button or switch. Use click.`);
  }
  const target = { key: keyOf(control), wasMixed: state === 'mixed' };
  if (state === checked) return target;
  if (!checked && control.matches('input[type=radio], [role=radio]')) {
    throw new Failure('action failed', 'a radio button is unticked only by ticking another of its group.');
  }
  const fault = checkEnabled(control) ?? checkWritable(control);
  if (fault) return fault;
  let aim = await aimPointer(control, { gesture: 'tick' }, isFinal);
  // A component draws its own box, and hides the input that holds the state.
  if (isBlocked(aim) && contains(element, control)) aim = await aimPointer(element, { gesture: 'tick' }, isFinal);
  return isBlocked(aim) ? aim : { ...target, aim };
}

export interface FieldAim {
  key: Key;
  points: Point[];
  /** How the text goes in. `stepped` is key by key, and `editor` needs a real Select All first. */
  way: 'keys' | 'stepped' | 'editor' | 'picked' | 'select' | 'check' | 'file';
}

function wayOf(field: Element, entry: Entry): FieldAim['way'] {
  if (entry.kind === 'type') {
    const overflows =
      hasOwnValue(field) && field.maxLength >= 0 && field.value.length + entry.text.length > field.maxLength;
    return overflows || isBox(field) ? 'stepped' : 'keys';
  }
  if (field instanceof HTMLSelectElement) return 'select';
  if (isInput(field, 'file')) return 'file';
  if (isCheckable(field)) return 'check';
  if (isPicked(field)) return 'picked';
  const isPlain = hasOwnValue(field) ? boxOf(field).width > 2 : editingHost(field) !== field;
  return isPlain ? 'keys' : 'editor';
}

export async function aimField(
  element: Element,
  entry: Entry & { kind: 'type' | 'fill' },
  isFinal: boolean,
): Promise<FieldAim | Blocked> {
  const field = controlFor(element, entry.kind === 'fill' ? isField : takesText);
  const way = wayOf(field, entry);
  if (way === 'select' || way === 'file' || way === 'check') return { key: keyOf(field), points: [], way };
  const surface = contains(element, field) ? element : field;
  // To keep autofill out, some fields are read-only until they have the focus.
  if (isFinal && hasOwnValue(field) && field.readOnly && !checkEnabled(field)) takeFocus(field);
  const fault = checkVisible(surface) ?? checkEnabled(field) ?? checkEditable(field);
  const tolerates = (hit: Element): boolean => looksLike(field, hit);
  const points = fault ?? (await checkReachable(surface, { many: isFramed, tolerates }));
  if (isBlocked(points)) return points;
  // Keys go into the parts of such a field in the order of the locale, and would make another date of this.
  if (entry.kind === 'type' && isPicked(field) && /^\d{4}-(\d\d|W)/.test(entry.text)) {
    throw new Failure('action failed', 'it takes keys part by part. To give it a whole value, use fill.');
  }
  if (isFinal) {
    const before = fieldValue(field);
    const unfocused = takeFocus(field);
    if (unfocused) return unfocused;
    // An editor puts its own selection back when it hears of the focus.
    if (!hasOwnValue(field)) await nextFrame();
    // An input mask that appears with the focus knows best where the caret belongs.
    if (entry.kind === 'type' && (before !== '' || fieldValue(field) === '')) moveCaretToEnd(field);
    if (entry.kind === 'fill' && way === 'keys') selectContent(field);
    if (!hasOwnValue(field)) await nextTask();
    const late = checkEnabled(field) ?? checkWritable(field);
    if (late) return late;
    if (way !== 'picked') new KeyGuard(field, entry);
  }
  return { key: keyOf(field), points, way };
}

export function aimFocus(element: Element, { guard }: { guard: boolean }, isFinal: boolean): Blocked | null {
  const control = element.matches('a[href], button, [tabindex]') ? element : controlFor(element, isField);
  const target = control.closest('a[href], button') ?? control;
  const fault = (isVisible(element) ? undefined : checkVisible(target)) ?? checkEnabled(target);
  if (fault || !isFinal) return fault ?? null;
  const isPage = element === document.body || element === document.documentElement;
  const unfocused = isPage ? undefined : takeFocus(target);
  if (unfocused) return unfocused;
  if (guard) new KeyGuard(editingHost(target), { kind: 'press' });
  return null;
}

export async function aimSelect(
  element: Element,
  { choices }: { choices: Choice[] },
): Promise<{ key: Key; points: Point[]; indexes: number[]; values: string[] } | Blocked> {
  const select = controlFor(element, (control) => control instanceof HTMLSelectElement);
  if (!(select instanceof HTMLSelectElement)) {
    throw new Failure('action failed', `${describe(element)} is no <select>. Click it, and then click the option.`);
  }
  const points = checkEnabled(select) ?? checkWritable(select) ?? (await checkReachable(select, { many: isFramed }));
  if (isBlocked(points)) return points;
  const indexes = findOptions(select, choices);
  return isBlocked(indexes) ? indexes : { key: keyOf(select), points, indexes, values: valuesAt(select, indexes) };
}

export function aimUpload(element: Element, { count }: { count: number }): { key: Key; isInput: boolean } | Blocked {
  const input = controlFor(element, (control) => isInput(control, 'file'));
  if (!(input instanceof HTMLInputElement && isInput(input, 'file'))) return { key: keyOf(element), isInput: false };
  if (count > 1 && !input.multiple) throw new Failure('action failed', `it takes one file, and ${count} were given.`);
  return checkEnabled(input) ?? { key: keyOf(input), isInput: true };
}
