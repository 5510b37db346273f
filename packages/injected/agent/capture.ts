import { squash } from '#protocol/text.ts';
import { isInput } from '../act/controls.ts';
import { observe } from '../activity.ts';
import { withNameCache } from '../aria/cache.ts';
import { labelElementsOf } from '../aria/labels.ts';
import { nameOf } from '../aria/name.ts';
import { isOpaque, shownChildren, transformText } from '../aria/rendering.ts';
import { roleOf } from '../aria/role.ts';
import { contains, elementAt, isFrame, isVisible } from '../geometry.ts';
import { keyOf, passKeysOn, refOf } from '../nodes.ts';
import { allText, fold } from '../text.ts';
import { controlKind, hasListener, passwordIn, shownValue, VALUE_SHOWN } from './controls.ts';
import { append, breakText, flatten, type Item, joined, plainWords } from './items.ts';
import type { Capture, Line } from './lines.ts';
import { isRestless } from './restless.ts';
import { control, hasShape, named, shape, type Walked } from './shapes.ts';
import {
  edgesOf,
  hidesAll,
  isScrollable,
  isWithin,
  type Looks,
  looksOf,
  overlaps,
  type Sight,
  showsText,
  sightInside,
  sightOf,
  wholePage,
} from './sight.ts';

/** Longer text is cut into lines, so that each can be shown, left out or compared by itself. */
const LINE_LENGTH = 300;
const PIECE = new RegExp(
  `[^]{1,${LINE_LENGTH}}$|[^]{${LINE_LENGTH / 2},${LINE_LENGTH}}\\s|[^]{1,${LINE_LENGTH}}`,
  'gu',
);
const TICKER_LENGTH = 200;
const REF_MARK = '\u0002';

/** What a node inherits from the elements around it. */
interface Place {
  parent: Item;
  sight: Sight;
  looks?: Looks;
  /** Whether text here leaves ink, once that has been asked. */
  hasInk?: boolean;
  /** Whether the nearest box is wholly on the screen or wholly off it. Otherwise each text is measured. */
  seen?: boolean;
  inControl: boolean;
  hasPointer: boolean;
  /** The text is a label, and stands as the name of its control. */
  isMute: boolean;
  restless?: Line['restless'];
}

/** The flat tree as a person sees it. It keeps its own stack, since pages can nest deeper than calls can. */
class Walk {
  readonly page: Item = { children: [], seen: true };
  readonly dialogs: Item[] = [];
  readonly referred: { element: Element; name: string }[] = [];
  readonly passwords: string[] = [];
  readonly #steps: (() => void)[] = [];
  readonly #range = document.createRange();

  constructor(root: Element) {
    this.#element(root, { parent: this.page, sight: wholePage(), inControl: false, hasPointer: false, isMute: false });
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) step();
    breakText(this.page);
  }

  #text(node: Text, place: Place): void {
    const { parent, sight, looks, seen, isMute, restless } = place;
    const { data } = node;
    const last = parent.children.at(-1);
    if (!data.trim()) {
      if (last?.isOpen) last.words += ' ';
      return;
    }
    if (isMute || !looks) return;
    place.hasInk ??= showsText(looks);
    if (!place.hasInk) return;
    const pieces = data.length <= LINE_LENGTH ? [{ 0: data, index: 0 }] : data.matchAll(PIECE);
    for (const { 0: piece, index } of pieces) {
      let isSeen = seen;
      if (isSeen === undefined) {
        this.#range.setStart(node, index);
        this.#range.setEnd(node, index + piece.length);
        const box = edgesOf(this.#range);
        if (box.right > box.left && !overlaps(box, sight.clip)) continue;
        isSeen = overlaps(box, sight.view);
      }
      const open = parent.children.at(-1);
      const words = transformText(piece, looks.style, Boolean(open?.isOpen && /\S$/.test(open.words ?? '')));
      if (
        open?.isOpen &&
        (open.words ?? '').length + words.length <= LINE_LENGTH * (/\s$/.test(open.words ?? '') ? 1 : 1.5)
      ) {
        open.words += words;
        open.seen ||= isSeen;
        // Beside other words, a ticker is only a part of the line.
        if (open.restless !== restless) open.restless = 'feed';
      } else append(parent, [{ words, isOpen: true, seen: isSeen, restless, children: [] }]);
    }
  }

  #element(element: Element, outer: Place): void {
    const looks = looksOf(element);
    const { style, display } = looks;
    // A styled checkbox is hidden, and a person sees and uses its label.
    const mayBeStyled = isInput(element, 'checkbox', 'radio', 'file');
    const label = mayBeStyled ? labelElementsOf(element).find(isVisible) : undefined;
    if (!label && !(mayBeStyled && display !== 'none') && hidesAll(element, looks)) return;
    const box = edgesOf(label ?? element);
    const area = (box.right - box.left) * (box.bottom - box.top);
    const own = sightOf(looks, outer.sight);
    const isShown =
      label !== undefined || (looks.visibility === 'visible' && (overlaps(box, own.clip) || display === 'contents'));
    const seen = overlaps(box, own.view);
    const sight = sightInside(element, looks, box, own);
    if (!sight && !label) return;

    const role = roleOf(element);
    const restless = isRestless(element)
      ? allText(element).length > TICKER_LENGTH
        ? 'feed'
        : 'ticker'
      : outer.restless;
    const hasPointer = style.cursor === 'pointer';
    const isEmptyBox = area === 0;
    const kind =
      isShown || (isEmptyBox && element.firstElementChild && isVisible(element))
        ? controlKind(element, role)
        : undefined;
    const isLabel = element instanceof HTMLLabelElement && element.control !== null;
    const isPage = element === document.body || element === document.documentElement;
    const mayClick =
      isShown &&
      !kind &&
      !isLabel &&
      !isPage &&
      (hasListener(element) || (hasPointer && !outer.hasPointer && !outer.inControl));
    const scrolls = !kind && isScrollable(element, looks);
    const isCover = looks.position === 'fixed' && area > 0.9 * innerWidth * innerHeight;
    const isShaped =
      Boolean(kind) || mayClick || scrolls || isCover || (hasShape(role) && !(outer.inControl && role === 'heading'));
    const isBlock = element.localName === 'br' || (display !== 'inline' && display !== 'contents');
    const { parent } = outer;
    if (isBlock) breakText(parent);
    if (isShown && !kind && !mayClick && this.#leaf(element, role, parent, seen)) return;

    const content: Item = isShaped ? { children: [], seen, restless } : parent;
    const walked: Walked = { element, role, content, seen, ref: (name) => this.#refer(element, name) };
    this.#steps.push(() => {
      if (isBlock || isShaped) breakText(content);
      if (!isShaped) return;
      const isControl =
        mayClick && (!content.hasControl || (hasPointer && content.children.length > 1) || role === 'row');
      const items = kind ? [this.#control(walked, kind)] : this.#shape(walked, isControl, scrolls);
      const isDialog =
        /dialog$/.test(role) || (isCover && contains(element, elementAt({ x: innerWidth / 2, y: innerHeight / 2 })));
      if (isDialog) this.dialogs.unshift(...items);
      else append(parent, items);
    });
    if (element.shadowRoot) observe(element.shadowRoot);
    if (isOpaque(element) || isFrame(element) || element.localName === 'canvas') return;
    const isSure =
      !isEmptyBox && isWithin(box, own.clip) && sight === own && (display === 'inline' || style.textIndent[0] !== '-');
    const place: Place = {
      parent: content,
      sight: sight ?? own,
      looks,
      seen: isSure && (!seen || isWithin(box, own.view)) ? seen : undefined,
      inControl: outer.inControl || Boolean(kind) || isLabel,
      hasPointer,
      isMute: !kind && (outer.isMute || (isLabel && namesItsControl(element))),
      restless,
    };
    for (const child of shownChildren(element).reverse()) {
      if (child instanceof Text) this.#steps.push(() => this.#text(child, place));
      else if (child instanceof Element) this.#steps.push(() => this.#element(child, place));
    }
  }

  /** Adds an element that has no content to walk, if it is one. */
  #leaf(element: Element, role: string, parent: Item, seen: boolean): boolean {
    if (isFrame(element)) {
      const head = `${named('iframe', nameOf(element))} ${this.#refer(element, '')}`;
      append(parent, [{ head, seen, frame: keyOf(element), hasControl: true, children: [] }]);
      return true;
    }
    if (role === 'progressbar' || role === 'meter') {
      const value =
        element instanceof HTMLProgressElement || element instanceof HTMLMeterElement
          ? `${element.value}`
          : shownValue(element);
      append(parent, [{ head: named(role, squash(`${nameOf(element)} ${value}`)), seen, children: [] }]);
    }
    const name = role === 'img' || role === 'image' ? nameOf(element) : '';
    if (name) append(parent, [{ head: named('img', name), seen, children: [] }]);
    return element.localName === 'img';
  }

  #control(walked: Walked, kind: string): Item {
    const password = passwordIn(walked.element);
    if (password) this.passwords.push(password);
    const item = control(walked, kind);
    const value = shownValue(walked.element);
    if (value.length <= VALUE_SHOWN) return item;
    const children = [...value.matchAll(PIECE)].map(([words], index) => ({
      words,
      seen: item.seen && index < 3,
      children: [],
    }));
    return { ...item, children };
  }

  #shape(walked: Walked, isControl: boolean, scrolls: boolean): Item[] {
    const { role, content, ref } = walked;
    const items = hasShape(role) ? shape(walked) : content.children;
    if (scrolls)
      return items.length > 0 ? [{ ...content, head: `scrollable ${ref('')}`, children: items, hasControl: true }] : [];
    if (!isControl) return items;
    const isPlain = plainWords(content.children.filter((item) => !item.head?.startsWith('img '))) !== undefined;
    if (isPlain && role !== 'row')
      return [{ ...control(walked, role === 'heading' ? role : 'clickable'), isCell: items[0]?.isCell }];
    const head = `clickable ${ref('')}`;
    return [{ ...(joined(items, `${head} `, ' ') ?? { ...content, head, children: items }), hasControl: true }];
  }

  /** Refs are given out at the end, when it is known which new nodes take the place of old ones. */
  #refer(element: Element, name: string): string {
    return `${REF_MARK}${this.referred.push({ element, name }) - 1}${REF_MARK}`;
  }
}

function namesItsControl(label: Element): boolean {
  const control = label instanceof HTMLLabelElement ? label.control : null;
  if (!control || !(isVisible(control) || isInput(control, 'checkbox', 'radio', 'file'))) return false;
  const text = fold(allText(label).replace(allText(control), ''));
  return text.length <= VALUE_SHOWN && fold(nameOf(control)).includes(text);
}

/** The lines of a snapshot of this document, or of one element in it. */
export function capture(root: Element | null): Capture {
  const about = { document: performance.timeOrigin, url: location.href, title: document.title };
  if (!root) return { ...about, lines: [], passwords: [] };
  return withNameCache(() => {
    const { page, dialogs, referred, passwords } = new Walk(root);
    passKeysOn(referred.map(({ element }) => element));
    const refs = referred.map(({ element, name }) => refOf(element, name));
    const isCovered = dialogs.length > 0 && page.children.length > 0;
    const lines = [
      ...flatten(dialogs),
      ...(isCovered ? [{ depth: 0, text: '(the page behind)', seen: true }] : []),
      ...flatten(page.children),
    ];
    const marks = new RegExp(`${REF_MARK}(\\d+)${REF_MARK}`, 'g');
    for (const line of lines) line.text = line.text.replace(marks, (_, index) => refs[Number(index)] ?? '');
    return { ...about, lines, passwords };
  });
}
