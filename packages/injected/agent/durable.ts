import { parseSelector } from '#protocol/selector.ts';
import { squash } from '#protocol/text.ts';
import { flatAncestor, flatParent } from '../aria/flat-tree.ts';
import { labelsOf, nameOf } from '../aria/name.ts';
import { roleOf } from '../aria/role.ts';
import { select } from '../select/chain.ts';
import { allText } from '../text.ts';

const LONGEST_NAME = 80;
const ROWS = 'tr, li, [role=row], [role=listitem]';
/** Ids and classes that a framework or a bundler made up, which the next build or load will change. */
const GENERATED =
  /[:«»]|\d{3,}|^_|[-_]\d+$|^(css|sc|jsx|svelte|ember|mui|radix|react|headlessui|ng)[-_\d]|(?=[a-z]*\d[a-z]+\d|[a-z]+\d+[a-z])[a-z\d]{5,}|__[\w-]{5}$/i;

function matchesOf(selector: string): Element[] {
  const found = select(parseSelector(selector).filter((part) => part.kind !== 'ref'));
  return found.type === 'found' ? found.elements : [];
}

function isUsable(text: string | null | undefined): text is string {
  return Boolean(text?.trim()) && (text ?? '').length <= LONGEST_NAME;
}

/** Ways to name an element by what it is, best first. */
function* ownSelectors(element: Element): Generator<string> {
  const testId = element.getAttribute('data-testid');
  if (isUsable(testId)) yield `testid=${/^[\w-]+$/.test(testId) ? testId : JSON.stringify(testId)}`;
  const role = roleOf(element);
  const name = squash(nameOf(element));
  if (role !== 'generic' && role !== 'none' && isUsable(name)) yield `role=${role}[name=${JSON.stringify(name)}]`;
  const [label] = labelsOf(element);
  if (isUsable(label)) yield `label=${JSON.stringify(squash(label))}`;
  const tag = CSS.escape(element.localName);
  const id = element.getAttribute('id');
  if (id && !GENERATED.test(id)) yield `#${CSS.escape(id)}`;
  for (const attribute of ['name', 'placeholder', 'href']) {
    const value = element.getAttribute(attribute);
    if (isUsable(value) && !/[\n\r]/.test(value)) yield `${tag}[${attribute}=${JSON.stringify(value)}]`;
  }
  for (const name of element.classList) if (!GENERATED.test(name)) yield `${tag}.${CSS.escape(name)}`;
}

function* scopesOf(element: Element): Generator<string> {
  yield '';
  const row = flatAncestor(element, (above) => above.matches(ROWS));
  const [cell] = [...(row?.childNodes ?? [])]
    .map((child) => squash(child instanceof Element ? allText(child) : (child.textContent ?? '')))
    .filter(isUsable);
  if (row && cell) {
    const role = row.getAttribute('role');
    const rows = `css=${JSON.stringify(role ? `[role=${role}]` : row.localName)}`;
    yield `${rows}[text=${JSON.stringify(cell)}] >> `;
    // "Item 1" is also a part of "Item 10", and only the whole text tells them apart.
    if (isUsable(squash(allText(row)))) yield `${rows}[text=${JSON.stringify(squash(allText(row)))}] >> `;
  }
  for (let above = flatParent(element), steps = 0; above && steps < 6; above = flatParent(above), steps++) {
    const [best] = ownSelectors(above);
    if (best && above !== row) yield `${best} >> `;
  }
}

/** A selector that finds only this element, and should do so after the page is built and loaded again. */
export function durableSelector(element: Element): string {
  const tag = CSS.escape(element.localName);
  const own = [...ownSelectors(element), tag];
  const scopes = [...scopesOf(element)];
  for (const selector of own) {
    for (const scope of scopes) {
      const [first, second] = matchesOf(scope + selector);
      if (first === element && !second) return scope + selector;
    }
  }
  const counted = own.find((selector) => matchesOf(selector).includes(element)) ?? tag;
  return `${counted} >> nth=${matchesOf(counted).indexOf(element)}`;
}
