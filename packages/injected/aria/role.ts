import { keywordOf, words } from './attributes.ts';
import { ARIA_ROLES, explicitRole, hasAuthorName, isEditingHost, resistsPresentation } from './explicit-role.ts';
import { flatAncestor } from './flat-tree.ts';

const TAG_ROLES = byWord({
  article: 'article',
  blockquote: 'blockquote',
  button: 'button',
  caption: 'caption figcaption',
  code: 'code',
  definition: 'dd',
  deletion: 'del s',
  dialog: 'dialog',
  document: 'html',
  emphasis: 'em',
  figure: 'figure',
  form: 'form',
  group: 'address details fieldset hgroup optgroup',
  heading: 'h1 h2 h3 h4 h5 h6',
  iframe: 'frame iframe',
  img: 'image svg',
  insertion: 'ins',
  list: 'menu ol ul',
  listbox: 'datalist',
  main: 'main',
  mark: 'mark',
  math: 'math',
  meter: 'meter',
  navigation: 'nav',
  option: 'option',
  paragraph: 'p',
  progressbar: 'progress',
  search: 'search',
  separator: 'hr',
  status: 'output',
  strong: 'strong',
  subscript: 'sub',
  superscript: 'sup',
  table: 'table',
  term: 'dfn dt',
  textbox: 'textarea',
  time: 'time',
});

const INPUT_ROLES = byWord({
  button: 'button file image reset submit',
  checkbox: 'checkbox',
  none: 'hidden',
  radio: 'radio',
  searchbox: 'search',
  slider: 'range',
  spinbutton: 'number',
});

const SUGGESTING_INPUTS = words('email search tel text url');
const SECTION_TAGS = words('article aside nav section');
const SECTION_ROLES = words('article complementary navigation region');
const LIST_TAGS = words('menu ol ul');

/** The element's ARIA role: `'generic'` when it has none, and `'none'` when it is presentational. */
export function roleOf(element: Element): string {
  return explicitRole(element) ?? implicitRole(element);
}

/** Whether the name is an ARIA role, or another value that `roleOf` can return. */
export function isKnownRole(name: string): boolean {
  return ARIA_ROLES.has(name) || name === 'iframe';
}

function implicitRole(element: Element): string {
  if (element instanceof HTMLInputElement) return inputRole(element);
  if (element instanceof HTMLSelectElement) return element.multiple || element.size > 1 ? 'listbox' : 'combobox';
  if (isEditingHost(element)) return 'textbox';
  switch (element.localName) {
    case 'a':
    case 'area':
      return element.hasAttribute('href') || element.hasAttribute('xlink:href') ? 'link' : 'generic';
    case 'aside':
      return hasAuthorName(element) || !flatAncestor(element, isSection) ? 'complementary' : 'generic';
    case 'footer':
      return belongsToPage(element) ? 'contentinfo' : 'generic';
    case 'header':
      return belongsToPage(element) ? 'banner' : 'generic';
    case 'img':
      return isDecorative(element) ? 'none' : 'img';
    case 'li':
      return listItemRole(element);
    case 'section':
      return hasAuthorName(element) ? 'region' : 'generic';
    case 'summary':
      return element.matches('details > summary:first-of-type') ? 'button' : 'generic';
    case 'tbody':
    case 'td':
    case 'tfoot':
    case 'th':
    case 'thead':
    case 'tr':
      return tablePartRole(element);
    default:
      return TAG_ROLES.get(element.localName) ?? 'generic';
  }
}

function inputRole(input: HTMLInputElement): string {
  if (SUGGESTING_INPUTS.has(input.type) && input.list) return 'combobox';
  return INPUT_ROLES.get(input.type) ?? 'textbox';
}

function isSection(element: Element): boolean {
  return SECTION_TAGS.has(element.localName) || SECTION_ROLES.has(explicitRole(element) ?? '');
}

function belongsToPage(element: Element): boolean {
  return !flatAncestor(element, (above) => isSection(above) || (explicitRole(above) ?? above.localName) === 'main');
}

function isDecorative(image: Element): boolean {
  return image.getAttribute('alt') === '' && !hasAuthorName(image) && !resistsPresentation(image);
}

function listItemRole(item: Element): string {
  // Slots and wrappers often stand between a list and its items.
  const list = flatAncestor(item, (above) => LIST_TAGS.has(above.localName) || explicitRole(above) === 'list');
  if (!list) return 'generic';
  const role = explicitRole(list) ?? 'list';
  if (role === 'list') return 'listitem';
  return role === 'none' && !resistsPresentation(item) ? 'none' : 'generic';
}

function tablePartRole(part: Element): string {
  const table = flatAncestor(part, (above) => above.localName === 'table');
  const tableRole = (table && explicitRole(table)) ?? 'table';
  const isGrid = tableRole === 'grid' || tableRole === 'treegrid';
  if (tableRole === 'none' && !resistsPresentation(part)) return 'none';
  if (tableRole !== 'table' && !isGrid) return 'generic';
  if (part.localName === 'th') return headerRole(part);
  if (part.localName === 'td') return isGrid ? 'gridcell' : 'cell';
  return part.localName === 'tr' ? 'row' : 'rowgroup';
}

function headerRole(header: Element): string {
  const scope = keywordOf(header, 'scope');
  if (scope === 'row' || scope === 'rowgroup') return 'rowheader';
  const row = header.parentElement;
  if (scope === 'col' || scope === 'colgroup' || row?.parentElement?.localName === 'thead') return 'columnheader';
  // A sample keeps wide rows linear. An empty cell is usually the corner of a row of column headers.
  const sample = [header.previousElementSibling, header.nextElementSibling, row?.lastElementChild];
  return sample.some((cell) => cell?.localName === 'td' && cell.hasChildNodes()) ? 'rowheader' : 'columnheader';
}

function byWord(lists: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(lists).flatMap(([role, list]) => list.split(' ').map((word) => [word, role])));
}
