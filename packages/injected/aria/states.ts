import { keywordOf, words } from './attributes.ts';
import { cached } from './cache.ts';
import { flatAncestor, flatParent } from './flat-tree.ts';
import { roleOf } from './role.ts';

/** A key is present only if the state applies to the element. */
export interface AriaStates {
  checked?: boolean | 'mixed';
  pressed?: boolean | 'mixed';
  selected?: boolean;
  expanded?: boolean;
  level?: number;
  disabled?: boolean;
  readonly?: boolean;
  required?: boolean;
  invalid?: boolean;
}

const CHECKABLE = words('checkbox menuitemcheckbox menuitemradio radio switch');
const MIXABLE = words('checkbox menuitemcheckbox treeitem');
const OPTIONALLY_CHECKABLE = words('option treeitem');
const SELECTABLE = words('option tab');
const OPTIONALLY_SELECTABLE = words('columnheader gridcell row rowheader treeitem');
const LEVELLED = words('comment heading listitem row treeitem');
const EXPANDABLE = words(`
  application button checkbox columnheader combobox gridcell link listbox menuitem menuitemcheckbox menuitemradio row
  rowheader searchbox switch tab textbox treeitem
`);
const FIELDS = words('checkbox combobox listbox radiogroup searchbox slider spinbutton switch textbox');
const OPTIONAL_FIELDS = words(
  'columnheader grid gridcell menuitemcheckbox menuitemradio radio rowheader tree treegrid',
);
const WIDGETS = words(`
  button checkbox combobox grid gridcell link listbox menu menubar menuitem menuitemcheckbox menuitemradio option radio
  radiogroup scrollbar searchbox slider spinbutton switch tab tablist textbox toolbar tree treegrid treeitem
`);
const IGNORES_READONLY = words('button checkbox color file hidden image radio range reset submit');
const IGNORES_REQUIRED = words('button color hidden image range reset submit');

/** The elements that are known to have nothing around them that disables. */
const freeOfDisabled = cached((_: Document) => new Set<Element>());

/** Whether HTML or ARIA disables the element, directly or through what contains it. */
export function isDisabled(element: Element): boolean {
  if (disablesItself(element)) return true;
  const free = freeOfDisabled(document);
  const passed: Element[] = [];
  for (let above = flatParent(element); above && !free.has(above); above = flatParent(above)) {
    // A disabled fieldset spares its links and its first legend, and `:disabled` has already judged its controls.
    if (above.localName === 'fieldset' ? isTrue(above, 'aria-disabled') : disablesItself(above)) return true;
    passed.push(above);
  }
  for (const above of passed) free.add(above);
  return false;
}

/** Whether the element's value may be read but not changed. */
export function isReadOnly(element: Element): boolean {
  if (element instanceof HTMLTextAreaElement && element.readOnly) return true;
  if (element instanceof HTMLInputElement && element.readOnly && !IGNORES_READONLY.has(element.type)) return true;
  if (isTrue(element, 'aria-readonly')) return true;
  // ARIA puts this state on a radio group and a grid, in place of each of their parts.
  const role = roleOf(element);
  const owners = role === 'radio' ? ['radiogroup'] : role === 'gridcell' ? ['grid', 'treegrid'] : null;
  if (!owners || element.hasAttribute('aria-readonly')) return false;
  const owner = flatAncestor(element, (above) => above.hasAttribute('role') && owners.includes(roleOf(above)));
  return owner !== null && isTrue(owner, 'aria-readonly');
}

/** The states that apply to the element. */
export function statesOf(element: Element): AriaStates {
  const role = roleOf(element);
  const states: AriaStates = {};
  const set = <Key extends keyof AriaStates>(key: Key, value: AriaStates[Key]): void => {
    if (value !== undefined) states[key] = value;
  };
  set('checked', checkedOf(element, role));
  if (role === 'button') set('pressed', tristate(element, 'aria-pressed'));
  set('selected', selectedOf(element, role));
  set('expanded', expandedOf(element, role));
  if (LEVELLED.has(role)) set('level', levelOf(element, role));
  if (WIDGETS.has(role) || disablesItself(element)) set('disabled', isDisabled(element));
  return { ...states, ...fieldStates(element, role) };
}

function fieldStates(element: Element, role: string): AriaStates {
  const isField = FIELDS.has(role) || (element instanceof HTMLInputElement && !IGNORES_REQUIRED.has(element.type));
  if (!isField && !OPTIONAL_FIELDS.has(role)) return {};
  const states = {
    readonly: isReadOnly(element),
    required: element.matches(':required') || isTrue(element, 'aria-required'),
    // `:invalid` would flag every required field of a form that nobody has touched yet.
    invalid: !['', 'false', 'undefined'].includes(keywordOf(element, 'aria-invalid')) || isUserInvalid(element),
  };
  return isField ? states : Object.fromEntries(Object.entries(states).filter(([, value]) => value));
}

function isUserInvalid(element: Element): boolean {
  // `:is()` forgives the unknown selector in browsers that lack it.
  return element.matches(':is(:user-invalid)');
}

function checkedOf(element: Element, role: string): AriaStates['checked'] {
  if (element instanceof HTMLInputElement && (element.type === 'checkbox' || element.type === 'radio')) {
    return element.type === 'checkbox' && element.indeterminate && role !== 'switch' ? 'mixed' : element.checked;
  }
  if (!CHECKABLE.has(role) && !OPTIONALLY_CHECKABLE.has(role)) return undefined;
  const checked = tristate(element, 'aria-checked');
  if (checked === 'mixed' && !MIXABLE.has(role)) return false;
  return CHECKABLE.has(role) ? (checked ?? false) : checked;
}

function selectedOf(element: Element, role: string): boolean | undefined {
  if (element instanceof HTMLOptionElement) return element.selected;
  if (SELECTABLE.has(role)) return isTrue(element, 'aria-selected');
  return OPTIONALLY_SELECTABLE.has(role) ? flag(element, 'aria-selected') : undefined;
}

function expandedOf(element: Element, role: string): boolean | undefined {
  if (!EXPANDABLE.has(role)) return undefined;
  const parent = element.parentElement;
  if (element.localName === 'summary' && parent instanceof HTMLDetailsElement) return parent.open;
  const opensPopover = element instanceof HTMLButtonElement || element instanceof HTMLInputElement;
  const popover = opensPopover ? element.popoverTargetElement : null;
  return flag(element, 'aria-expanded') ?? popover?.matches(':popover-open');
}

function levelOf(element: Element, role: string): number | undefined {
  const level = Number.parseInt(keywordOf(element, 'aria-level'), 10);
  if (level >= 1) return level;
  if (role !== 'heading') return undefined;
  return Number(/^h([1-6])$/.exec(element.localName)?.[1] ?? 2);
}

function disablesItself(element: Element): boolean {
  return element.matches(':disabled') || isTrue(element, 'aria-disabled');
}

function tristate(element: Element, attribute: string): boolean | 'mixed' | undefined {
  return keywordOf(element, attribute) === 'mixed' ? 'mixed' : flag(element, attribute);
}

function flag(element: Element, attribute: string): boolean | undefined {
  const value = keywordOf(element, attribute);
  return value === 'true' || value === 'false' ? value === 'true' : undefined;
}

function isTrue(element: Element, attribute: string): boolean {
  return keywordOf(element, attribute) === 'true';
}
