import { words } from '../aria/attributes.ts';
import { nameOf } from '../aria/name.ts';
import { isOpaque, shownChildren } from '../aria/rendering.ts';
import { roleOf } from '../aria/role.ts';
import { isFrame, isVisible } from '../geometry.ts';
import { refOf } from '../nodes.ts';
import { descendants } from '../select/css.ts';
import { hidesAll, looksOf, overlaps, type Sight, showsText, sightInside, sightOf, wholePage } from './sight.ts';

const KEPT_TAGS = words('a b blockquote br code del em h1 h2 h3 h4 h5 h6 hr i li ol p pre s strong table td th tr ul');
const TAGS_BY_ROLE: Record<string, string> = {
  table: 'table',
  grid: 'table',
  row: 'tr',
  cell: 'td',
  gridcell: 'td',
  columnheader: 'th',
  heading: 'h2',
  list: 'ul',
  listitem: 'li',
};
const AROUND = words('banner complementary contentinfo navigation search');
/** Deeper than this, structure is dropped and text is kept, since the converter recurses. */
const DEEPEST = 200;

/** A document with no window, in which nothing loads or runs. */
function inertDocument(): Document {
  return document.implementation.createHTMLDocument();
}

function mainContent(): Element | undefined {
  const visible = descendants(document).filter(
    (element) => element.matches('main, [role=main], article') && isVisible(element),
  );
  const articles = visible.filter((element) => element.localName === 'article');
  return (
    visible.find((element) => element.localName !== 'article') ?? (articles.length === 1 ? articles[0] : undefined)
  );
}

function copyOf(element: Element, style: CSSStyleDeclaration, into: Document): Element | undefined {
  const { localName } = element;
  const isLayout = localName === 'table' && (roleOf(element) === 'none' || element.querySelector('table') !== null);
  const tag = KEPT_TAGS.has(localName) && !isLayout ? localName : TAGS_BY_ROLE[element.getAttribute('role') ?? ''];
  if (!tag) return /^(inline|contents|table-.*-group)/.test(style.display) ? undefined : into.createElement('div');
  const copy = into.createElement(tag);
  for (const name of ['start', 'colspan', 'rowspan'])
    if (element.hasAttribute(name)) copy.setAttribute(name, element.getAttribute(name) ?? '');
  if (element instanceof HTMLAnchorElement && /^(https?|mailto|tel|file):/.test(element.href)) {
    // Links within the site are given from its root, which saves many tokens.
    const isHere = element.origin === location.origin && element.protocol !== 'file:';
    const isThisPage =
      isHere && element.hash && element.pathname + element.search === location.pathname + location.search;
    copy.setAttribute(
      'href',
      isThisPage ? element.hash : isHere ? element.pathname + element.search + element.hash : element.href,
    );
  }
  return copy;
}

/** A plain copy of what a person can see: the main content first, and then what surrounds it. */
export function readableCopy(root: Element, mainFirst: boolean): HTMLElement {
  const into = inertDocument();
  const [first, middle, last] = [into.createElement('div'), into.createElement('div'), into.createElement('div')];
  const main = mainFirst ? mainContent() : undefined;
  const stack: { node: Node; parent: Element; sight: Sight; hasInk: boolean; depth: number }[] = [
    { node: root, parent: middle, sight: wholePage(), hasInk: true, depth: 0 },
  ];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, hasInk, depth } = next;
    if (node instanceof Text && hasInk) next.parent.append(node.data.replaceAll('\u0001', ''));
    if (!(node instanceof Element)) continue;
    const looks = looksOf(node);
    const { style } = looks;
    const box = node.getBoundingClientRect();
    const own = sightOf(looks, next.sight);
    const sight = hidesAll(node, looks) ? undefined : sightInside(node, looks, box, own);
    if (!sight) continue;
    const isShown = overlaps(box, own.clip) || box.width * box.height === 0;
    const isAround = mainFirst && AROUND.has(roleOf(node));
    let parent = node === main ? first : isAround ? last : next.parent;
    const copy = depth < DEEPEST ? copyOf(node, style, into) : undefined;
    if (copy) parent = parent.appendChild(copy);
    if (isFrame(node) && isVisible(node)) parent.appendChild(into.createElement('p')).append(refOf(node));
    if (node.localName === 'img' && isShown && nameOf(node)) parent.append(`(image: ${nameOf(node)})`);
    if (style.display.startsWith('inline-')) parent.append(' ');
    if (node instanceof HTMLSelectElement)
      parent.append([...node.selectedOptions].map(({ label }) => label).join(', '), ' ');
    if (isOpaque(node)) continue;
    const inherited = { parent, sight, hasInk: isShown && showsText(looks), depth: depth + Number(Boolean(copy)) };
    for (const child of shownChildren(node).reverse()) stack.push({ node: child, ...inherited });
  }
  const parts = [first, middle, last].filter((part) => part.textContent.trim());
  into.body.append(...parts.flatMap((part, index) => (index > 0 ? [into.createElement('hr'), part] : part)));
  return into.body;
}
