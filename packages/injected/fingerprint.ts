import { cached } from './aria/cache.ts';
import { flatParent } from './aria/flat-tree.ts';
import { nameOf } from './aria/name.ts';
import { allText, fold } from './text.ts';

const ROWS = 'tr, li, article, dialog, [role=row], [role=listitem], [role=dialog], [role=alertdialog]';
const ROW_DEPTH = 8;
const LOOK_BACK = 20;

function hash(text: string): number {
  let value = 0;
  for (let index = 0; index < text.length; index++) value = (Math.imul(value, 31) + text.charCodeAt(index)) | 0;
  return value;
}

const texts = cached((_: Document) => new Map<Element, string>());
const contentOf = cached((row: Element) => ({ hash: hash(fold(allText(row, texts(document)))) }));

/** The row, card or dialog that tells this element from others like it. */
function rowOf(element: Element): Element | undefined {
  const holdsTwin = (node: Element, sibling: Element | null): boolean =>
    sibling?.localName === node.localName &&
    sibling.getAttribute('class') === node.getAttribute('class') &&
    sibling.getElementsByTagName(element.localName)[0]?.textContent === element.textContent &&
    element.textContent !== '';
  let node = flatParent(element);
  for (let depth = 0; node && depth < ROW_DEPTH; depth++, node = flatParent(node)) {
    if (node.matches(ROWS)) return node;
    const isCell = node.localName === 'td';
    if (!isCell && (holdsTwin(node, node.previousElementSibling) || holdsTwin(node, node.nextElementSibling))) {
      return node;
    }
  }
  return undefined;
}

function textBefore(element: Element): string {
  let node: Node | null = element;
  for (let step = 0; node && step < LOOK_BACK; step++) {
    if (!node.previousSibling) node = flatParent(node);
    else {
      node = node.previousSibling;
      while (node.lastChild) node = node.lastChild;
      if (node instanceof Text && node.data.trim()) return node.data;
    }
  }
  return '';
}

/** What must be the same for a new node to count as this one, drawn again. */
export function fingerprintOf(element: Element, name?: string): string {
  const attributes = (...names: string[]): string => names.map((key) => element.getAttribute(key) ?? '').join('|');
  const kind = `${element.localName}|${attributes('role', 'type', 'name', 'href', 'data-testid')}`;
  const label = (): string => name || nameOf(element) || fold(allText(element, texts(document))).slice(0, 200);
  const row = rowOf(element);
  if (row) return `${kind}|${label()}|${contentOf(row).hash}`;
  if (element.hasAttribute('id')) return `${kind}|#${attributes('id')}`;
  // A counter beside a button changes with each click, and the button stays the same one.
  return `${kind}|${label()}|${hash(fold(textBefore(element)).replace(/\d+/g, '0'))}`;
}
