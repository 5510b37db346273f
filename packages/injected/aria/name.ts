import { isBlank, labelledBy, referencedBy, textOf, words } from './attributes.ts';
import { flatChildren } from './flat-tree.ts';
import { generatedText } from './generated-content.ts';
import { captionOf, embeddedValue, lastResort, ownLabel } from './host-language.ts';
import { labelElementsOf } from './labels.ts';
import {
  hidesSubtree,
  holdsNoText,
  isHiddenApartFrom,
  isInLine,
  isInvisible,
  isOpaque,
  shownChildren,
  transformText,
} from './rendering.ts';
import { roleOf } from './role.ts';

const NAMED_FROM_CONTENT = words(`
  button cell checkbox columnheader comment gridcell heading link menuitem menuitemcheckbox menuitemradio option radio
  row rowheader switch tab term tooltip treeitem doc-backlink doc-biblioref doc-glossref doc-noteref doc-subtitle
`);

interface Walk {
  /** The element whose name is wanted. */
  root: Element;
  visited: Set<Element>;
  /** `aria-labelledby` is followed for one hop only. */
  inLabelledBy: boolean;
  /** A hidden label is read whole. */
  readsHidden: boolean;
  /** Whether the last text ended inside a word, for `text-transform: capitalize`. */
  midWord: boolean;
}

/** A computation that yields each call it would make, so that a deep tree grows an array and not the stack. */
type Steps = Generator<Steps, string, string>;

/** The accessible name, by W3C accname and HTML-AAM. A hidden element gets the name that it would have if shown. */
export function nameOf(element: Element): string {
  return run(alternative(element, startAt(element), false));
}

/** The texts that label an element from outside: `aria-labelledby`, `aria-label` and each of its `<label>`s. */
export function labelsOf(element: Element): string[] {
  const references = labelledBy(element);
  return [
    references.length > 0 ? run(referenceTexts(references, startAt(element))) : '',
    normalise(textOf(element, 'aria-label')),
    ...labelElementsOf(element).map((label) => run(labelTexts([label], startAt(element)))),
  ].filter((text) => text !== '');
}

function startAt(root: Element): Walk {
  return { root, visited: new Set([root]), inLabelledBy: false, readsHidden: false, midWord: false };
}

function run(first: Steps): string {
  const stack = [first];
  let text = '';
  for (let steps = stack.at(-1); steps; steps = stack.at(-1)) {
    const next = steps.next(text);
    if (next.done) {
      text = next.value;
      stack.pop();
    } else stack.push(next.value);
  }
  return normalise(text);
}

function normalise(text: string): string {
  // A no-break space inside a name is content, as accname has it.
  return text.replace(/[\t\n\f\r ]+/g, ' ').trim();
}

/** accname's steps for one element, in order. Text that does not come from content is padded to stand as a word. */
function* alternative(element: Element, walk: Walk, isPart: boolean, style?: CSSStyleDeclaration): Steps {
  const references = walk.inLabelledBy ? [] : labelledBy(element);
  const referenced = references.length > 0 ? yield referenceTexts(references, walk) : '';
  if (!isBlank(referenced)) return referenced;

  const role = roleOf(element);
  const value = element === walk.root ? null : embeddedValue(element, role);
  if (typeof value === 'string') return ` ${value} `;
  if (value) return ` ${value[0] === element ? yield content(element, walk, style) : yield labelTexts(value, walk)} `;

  const ariaLabel = textOf(element, 'aria-label');
  if (ariaLabel && element.localName !== 'slot') return ` ${ariaLabel} `;

  if (role !== 'none') {
    const labels = labelElementsOf(element);
    const label = labels.length > 0 ? yield labelTexts(labels, walk) : '';
    if (!isBlank(label)) return label;
    const own = ownLabel(element);
    if (!isBlank(own)) return ` ${own} `;
    // Inside another name, a captioned element is read whole, caption and all.
    const caption = isPart ? undefined : captionOf(element);
    const captioned = caption ? yield labelTexts([caption], walk) : '';
    if (!isBlank(captioned)) return captioned;
  }

  const readsContent = isPart || NAMED_FROM_CONTENT.has(role);
  const text = readsContent ? yield content(element, walk, style, role) : '';
  const fallback = role === 'none' ? '' : lastResort(element);
  return fallback && isBlank(text) ? ` ${fallback} ` : text;
}

function* referenceTexts(references: readonly Element[], walk: Walk): Steps {
  let text = '';
  for (const reference of references) {
    const readsHidden = isHiddenApartFrom(reference, walk.root);
    // A reference is read in full even if parts of it were read before, but a field is never part of its own label.
    const visited = new Set(isOpaque(walk.root) ? [reference, walk.root] : [reference]);
    const inner = { ...walk, visited, readsHidden, inLabelledBy: true, midWord: false };
    text += ` ${yield alternative(reference, inner, true)} `;
    walk.visited.add(reference);
  }
  return text;
}

function* labelTexts(labels: readonly Element[], walk: Walk): Steps {
  let text = '';
  for (const label of labels) {
    if (walk.visited.has(label)) continue;
    walk.visited.add(label);
    const readsHidden = walk.readsHidden || isHiddenApartFrom(label, walk.root);
    text += ` ${yield alternative(label, { ...walk, readsHidden, midWord: false }, true)} `;
  }
  return text;
}

function* content(element: Element, walk: Walk, style = getComputedStyle(element), role = ''): Steps {
  if (isOpaque(element)) return '';
  // The root is named as if shown, so the invisibility that it hands down hides nothing.
  const showsText = walk.readsHidden || !isInvisible(style) || isInvisible(getComputedStyle(walk.root));
  const showsAll = walk.readsHidden || (showsText && isInvisible(style));
  let text = generatedText(element, '::before', showsAll);
  const children = walk.readsHidden ? flatChildren(element) : shownChildren(element);
  const owned = referencedBy(element, 'aria-owns');
  for (const child of owned.length > 0 ? [...children, ...owned] : children) {
    if (child instanceof Element) {
      if (!isSubLevel(child, role)) text += yield descendant(child, walk, showsAll);
    } else if (child instanceof Text && showsText) {
      text += transformText(child.data, style, walk.midWord);
      if (child.data) walk.midWord = /[\p{L}\p{N}]/u.test(child.data.slice(-1));
    }
  }
  return text + generatedText(element, '::after', showsAll);
}

function* descendant(element: Element, walk: Walk, readsInvisible: boolean): Steps {
  if (walk.visited.has(element)) return isOpaque(element) ? ' ' : '';
  if (holdsNoText(element)) return '';
  const style = getComputedStyle(element);
  if (!walk.readsHidden && hidesSubtree(element, style)) return isInLine(style) || style.display === 'none' ? '' : ' ';
  walk.visited.add(element);
  const gap = isInLine(style) && element.localName !== 'br' ? '' : ' ';
  if (gap) walk.midWord = false;
  const isShown = readsInvisible || !isInvisible(style);
  const text = yield isShown ? alternative(element, walk, true, style) : content(element, walk, style);
  if (gap) walk.midWord = false;
  return gap + text + gap;
}

/** The items nested in a tree item or a menu item are not part of its name. */
function isSubLevel(child: Element, parentRole: string): boolean {
  if (parentRole === 'treeitem') return roleOf(child) === 'group';
  return parentRole === 'menuitem' && roleOf(child) === 'menu';
}
