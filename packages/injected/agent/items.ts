import { squash } from '#protocol/text.ts';
import { type Line, quotePage } from './lines.ts';

/** The longest row that is put on one line. */
const ROW_LENGTH = 400;
const DEEPEST = 10;

/** A node of the snapshot's tree. It is page text, or else it has a head such as `button "Save" @e12`. */
export interface Item extends Omit<Line, 'depth' | 'text'> {
  head?: string;
  words?: string;
  /** More words may still run on from these. */
  isOpen?: boolean;
  isCell?: boolean;
  hasControl?: boolean;
  children: Item[];
}

function textOf(item: Item): string {
  return item.head ?? quotePage(squash(item.words ?? ''));
}

/** Ends the run of text at the end of an item, as the edge of a block does. */
export function breakText(parent: Item): void {
  const last = parent.children.at(-1);
  if (!last?.isOpen) return;
  last.isOpen = false;
  if (!squash(last.words ?? '')) parent.children.pop();
}

export function append(parent: Item, items: Item[]): void {
  breakText(parent);
  for (const item of items) {
    parent.children.push(item);
    parent.hasControl ||= item.hasControl;
  }
}

/** The words of items that are nothing but text. */
export function plainWords(items: Item[]): string | undefined {
  return items.every((item) => item.head === undefined) ? squash(items.map((item) => item.words).join(' ')) : undefined;
}

/** Puts items on one line, if they are few and flat enough. */
export function joined(items: Item[], prefix: string, separator: string): Item | undefined {
  if (items.length > 40 || items.some((item) => item.children.length > 0 || item.frame || (item.rank ?? 0) > 0))
    return undefined;
  const head = prefix + items.map(textOf).join(separator);
  if (head.length > ROW_LENGTH) return undefined;
  const some = (key: 'seen' | 'hasControl'): boolean => items.some((item) => item[key]);
  const restless = items.some((item) => item.restless) ? 'feed' : undefined;
  return { head, children: [], seen: some('seen'), hasControl: some('hasControl'), restless };
}

export function flatten(items: Item[]): Line[] {
  const lines: Line[] = [];
  const stack = items.map((item) => ({ item, depth: 0 })).reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { item, depth } = next;
    const { seen, rank, frame, restless, children } = item;
    if (item.head !== '')
      lines.push({ depth: Math.min(depth, DEEPEST), text: textOf(item), seen, rank, frame, restless });
    for (const child of children.toReversed()) stack.push({ item: child, depth: depth + 1 });
  }
  return lines;
}
