import { cached } from './cache.ts';
import { flatChildren } from './flat-tree.ts';

export type Pseudo = '::before' | '::after';

interface Counter {
  name: string;
  value: number;
  /** The depth of the box that made it. It lasts until that box's parent ends. */
  depth: number;
}

interface Box {
  element: Element;
  depth: number;
  pseudo?: Pseudo;
}

type Readings = Record<Pseudo, Map<Element, Counter[]>>;

/** The values of the nested CSS counters of one name at a pseudo-element, outermost first. */
export function counterValues(element: Element, pseudo: Pseudo, name: string): number[] {
  const counters = readingsOf(element.ownerDocument)[pseudo].get(element) ?? [];
  const values = counters.filter((counter) => counter.name === name).map((counter) => counter.value);
  return values.length > 0 ? values : [0];
}

// No API reveals a counter's value, so one pass replays the counting for the whole document.
const readingsOf = cached((document: Document): Readings => {
  const readings: Readings = { '::before': new Map(), '::after': new Map() };
  const counters: Counter[] = [];
  const pending: Box[] = [{ element: document.documentElement, depth: 0 }];
  for (let box = pending.pop(); box; box = pending.pop()) {
    const { element, depth, pseudo } = box;
    while ((counters.at(-1)?.depth ?? 0) > depth) counters.pop();
    const style = getComputedStyle(element, pseudo);
    if ((pseudo && style.content === 'none') || style.display === 'none') continue;
    count(counters, style, depth);
    if (pseudo) {
      if (style.content.includes('counter')) readings[pseudo].set(element, structuredClone(counters));
      continue;
    }
    pending.push({ element, depth: depth + 1, pseudo: '::after' });
    for (const child of flatChildren(element).reverse()) {
      if (child instanceof Element) pending.push({ element: child, depth: depth + 1 });
    }
    pending.push({ element, depth: depth + 1, pseudo: '::before' });
  }
  return readings;
});

function count(counters: Counter[], style: CSSStyleDeclaration, depth: number): void {
  const innermost = (name: string): Counter | undefined => counters.findLast((counter) => counter.name === name);
  const create = (name: string): Counter => {
    const counter = { name, value: 0, depth };
    counters.push(counter);
    return counter;
  };
  for (const [name, value] of changes(style.counterReset)) {
    // A reset replaces a sibling's counter, and nests inside an ancestor's.
    const counter = innermost(name);
    (counter?.depth === depth ? counter : create(name)).value = value;
  }
  for (const [name, value] of changes(style.counterIncrement)) (innermost(name) ?? create(name)).value += value;
  for (const [name, value] of changes(style.counterSet)) (innermost(name) ?? create(name)).value = value;
}

function changes(declaration: string): [name: string, value: number][] {
  if (declaration === 'none') return [];
  return [...declaration.matchAll(/(\S+) (-?\d+)/g)].map(([, name = '', value]) => [name, Number(value)]);
}
