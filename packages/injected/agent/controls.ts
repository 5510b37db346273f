import { squash } from '#protocol/text.ts';
import { fieldValue, hasOwnValue, isInput, isPassword, isPicked, masked } from '../act/controls.ts';
import { words } from '../aria/attributes.ts';
import { statesOf } from '../aria/states.ts';
import { quotePage } from './lines.ts';

const CONTROL_ROLES = words(`
  button checkbox combobox link listbox menuitem menuitemcheckbox menuitemradio option radio searchbox slider
  spinbutton switch tab textbox treeitem
`);
const CONTROL_TAGS = words('audio canvas input select summary textarea video');
const OPTIONS_SHOWN = 12;
const ICON_CLASS =
  /(?:^|\s)(?:fa|bi|mdi|icon|ico|glyphicon|lucide|feather|ti|ri|ph|pi|codicon|octicon)-(?!(?:solid|regular|light|brands|fw|lg|sm|xs|\dx|btn|button)(?:\s|$))([\w-]+)|(?:^|\s)([\w-]+?)[-_]+icon(?:\s|$)/;
export const VALUE_SHOWN = 200;

let listening = new WeakSet<EventTarget>();
// The page's world announces the elements that have listeners, and begins each round at the window.
addEventListener(
  'vibium:listens',
  (event) => {
    const [target = window] = event.composedPath();
    if (target === window) listening = new WeakSet();
    else listening.add(target);
    event.stopImmediatePropagation();
  },
  true,
);

export function hasListener(element: Element): boolean {
  return listening.has(element) || element.hasAttribute('onclick') || element.getAttribute('draggable') === 'true';
}

export function isEditingHost(element: Element): boolean {
  return element instanceof HTMLElement && element.hasAttribute('contenteditable') && element.isContentEditable;
}

/** What to call an element that HTML or ARIA makes a control, if it is one. */
export function controlKind(element: Element, role: string): string | undefined {
  if (CONTROL_ROLES.has(role)) return role;
  if (isEditingHost(element)) return 'textbox';
  if (element.localName === 'a' && element.hasAttribute('href')) return 'link';
  if (!CONTROL_TAGS.has(element.localName)) return undefined;
  return element.localName === 'summary' ? 'button' : element.localName === 'input' ? 'textbox' : element.localName;
}

/** A name for a control that has neither text nor a label, from whatever its author called it or its icon. */
export function guessName(element: Element): string {
  const parts = [element, ...[...element.querySelectorAll('*')].slice(0, 10)];
  const from = (read: (part: Element) => string | null | undefined): string | undefined =>
    parts.map((part) => read(part)?.trim()).find(Boolean);
  const attribute = (...names: string[]): string | undefined =>
    from((part) => names.map((name) => part.getAttribute(name)).find(Boolean));
  const fileName = (url: string | undefined): string | undefined =>
    url?.startsWith('data:') ? undefined : /([^/#?"]+?)(\.\w+)?\/?(\?.*)?("\))?$/.exec(url ?? '')?.[1];
  const guess =
    attribute('aria-label', 'title', 'alt', 'data-tooltip', 'data-icon', 'icon') ??
    from((part) => (part.localName === 'title' ? part.textContent : null)) ??
    from((part) =>
      ICON_CLASS.exec(part.getAttribute('class') ?? '')
        ?.slice(1)
        .find(Boolean),
    ) ??
    fileName(attribute('src', 'href', 'xlink:href')) ??
    attribute('name', 'data-testid', 'data-action', 'id') ??
    fileName(/^url\(.*/.exec(getComputedStyle(element).backgroundImage)?.[0]) ??
    attribute('class');
  return squash(guess ?? '').slice(0, 40);
}

function flagsOf(element: Element): string[] {
  const { checked, pressed, expanded, level: _, ...plain } = statesOf(element);
  const type =
    element instanceof HTMLInputElement && (isPicked(element) || isInput(element, 'file', 'password'))
      ? element.type
      : '';
  return [
    type,
    checked === 'mixed' || pressed === 'mixed' ? 'mixed' : checked ? 'checked' : pressed ? 'pressed' : '',
    expanded === undefined || element instanceof HTMLSelectElement ? '' : expanded ? 'expanded' : 'collapsed',
    ...Object.entries(plain).map(([state, isOn]) => (isOn ? state : '')),
    /^(page|step|true)$/.test(element.getAttribute('aria-current') ?? '') ? 'current' : '',
  ].filter(Boolean);
}

function optionsOf(select: HTMLSelectElement): string {
  const labels = (options: HTMLOptionElement[]): string => options.map(({ label }) => quotePage(label, 60)).join(', ');
  const others = [...select.options].filter((option) => !option.selected && !option.hidden);
  const shown = others.slice(0, Math.max(OPTIONS_SHOWN, select.size));
  const more = others.length > shown.length ? ` and ${others.length - shown.length} more` : '';
  return ` = ${labels([...select.selectedOptions]) || 'none'}${shown.length > 0 ? ` (or ${labels(shown)}${more})` : ''}`;
}

export function shownValue(element: Element): string {
  if (element instanceof HTMLInputElement && element.files)
    return [...element.files].map(({ name }) => name).join(', ');
  if (isInput(element, 'button', 'submit', 'reset', 'image', 'checkbox', 'radio')) return '';
  return hasOwnValue(element) || element.hasAttribute('aria-valuenow') ? masked(element, fieldValue(element)) : '';
}

/** What follows a control's ref: its states, and what it holds. */
export function detailsOf(element: Element, name: string): string {
  const flags = flagsOf(element);
  const states = flags.length > 0 ? ` [${flags.join(', ')}]` : '';
  if (element instanceof HTMLSelectElement) return states + optionsOf(element);
  const value = shownValue(element);
  if (value) return `${states} = ${quotePage(value, VALUE_SHOWN)}`;
  const hint = squash(element.getAttribute('placeholder') ?? '');
  return hint && hint !== name ? `${states} (placeholder ${quotePage(hint, VALUE_SHOWN)})` : states;
}

export function passwordIn(element: Element): string | undefined {
  return element instanceof HTMLInputElement && isPassword(element) ? element.value : undefined;
}
