import { Failure } from '#protocol/failure.ts';
import { observe } from '../activity.ts';

export type Scope = Document | Element;

interface Compound {
  /** How it relates to the compound on its left. */
  combinator: string;
  css: string;
}

let sawShadowFrame = false;

/** Whether any search so far has come across a frame in a shadow root. */
export function hasSeenShadowFrame(): boolean {
  return sawShadowFrame;
}

/** Every element inside the scope, in tree order, with a shadow root's content before its host's children. */
export function descendants(scope: Scope | ShadowRoot, found: Element[] = []): Element[] {
  const enter = (element: Element): void => {
    const { shadowRoot } = element;
    if (!(shadowRoot instanceof ShadowRoot)) return;
    observe(shadowRoot);
    sawShadowFrame ||= shadowRoot.querySelector('iframe') !== null;
    descendants(shadowRoot, found);
  };
  if (scope instanceof Element) enter(scope);
  const walker = document.createTreeWalker(scope, NodeFilter.SHOW_ELEMENT);
  for (let node = walker.nextNode(); node instanceof Element; node = walker.nextNode()) {
    found.push(node);
    enter(node);
  }
  return found;
}

/** Splits a selector list into its selectors, and each of those at its combinators. */
function split(css: string): Compound[][] {
  const list: Compound[][] = [[]];
  let combinator = ' ';
  let current: Compound | undefined;
  let depth = 0;
  for (const [token] of css.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\\[\da-f]{1,6}\s?|\\.|./gis)) {
    if (depth === 0 && /^[\s,>+~]$/.test(token)) {
      if (current || token === ',') combinator = ' ';
      if (token === ',') list.push([]);
      else if (token.trim()) combinator = token;
      current = undefined;
      continue;
    }
    if (token === '(' || token === '[') depth++;
    if (token === ')' || token === ']') depth--;
    if (!current) {
      current = { combinator, css: '' };
      list.at(-1)?.push(current);
    }
    current.css += token;
  }
  return list;
}

function above(element: Element): Element | null {
  const parent: unknown = Reflect.get(Node.prototype, 'parentNode', element);
  return parent instanceof ShadowRoot ? parent.host : parent instanceof Element ? parent : null;
}

/** Matches from right to left as the browser does, except that a shadow root's host counts as a parent. */
function matchesAcross(element: Element, compounds: Compound[], index: number, scope: Scope): boolean {
  const compound = compounds[index];
  if (!compound || !(compound.css === ':scope' ? element === scope : element.matches(compound.css))) return false;
  if (index === 0) return true;
  const { combinator } = compound;
  const step = (from: Element): Element | null => (/[+~]/.test(combinator) ? from.previousElementSibling : above(from));
  for (let next = step(element); next; next = /[>+]/.test(combinator) ? null : step(next)) {
    if (matchesAcross(next, compounds, index - 1, scope)) return true;
  }
  return false;
}

export function queryAll(scope: Scope, given: string): Element[] {
  const css = /^\s*>/.test(given) ? `:scope ${given}` : given;
  let light: Element[];
  try {
    light = [...scope.querySelectorAll(css)];
  } catch {
    const hint = /:(has-text|text|contains)\(/.test(css) ? ' To match by text, use text=… or css="…"[text="…"].' : '';
    throw new Failure('invalid selector', `it is not valid CSS.${hint}`);
  }
  // The browser closes what is left open, and then a typing error would wait in vain.
  const bare = css.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\\./gs, '');
  if (bare.split(/[[(]/).length !== bare.split(/[\])]/).length) {
    throw new Failure('invalid selector', 'a bracket is never closed.');
  }
  const all = descendants(scope);
  if (all.length === scope.querySelectorAll('*').length) return light;
  const list = split(css);
  const native = new Set(light);
  return all.filter(
    (element) =>
      native.has(element) || list.some((compounds) => matchesAcross(element, compounds, compounds.length - 1, scope)),
  );
}

export function queryXPath(scope: Scope, xpath: string): Element[] {
  // In a chain, `//a` means the links inside the part before.
  const path = scope instanceof Element ? xpath.replace(/^(\(*)\//, '$1./') : xpath;
  try {
    const result = document.evaluate(path, scope, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
    const nodes = Array.from({ length: result.snapshotLength }, (_, index) => result.snapshotItem(index));
    return nodes.flatMap((node) => (node instanceof Element ? node : (node?.parentElement ?? [])));
  } catch {
    throw new Failure('invalid selector', 'it is not an XPath that selects nodes.');
  }
}
