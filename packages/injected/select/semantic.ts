import { Failure } from '#protocol/failure.ts';
import type { Conditions } from '#protocol/selector.ts';
import { quote } from '#protocol/text.ts';
import { flatChildren } from '../aria/flat-tree.ts';
import { labelsOf, nameOf } from '../aria/name.ts';
import { isKnownRole, roleOf } from '../aria/role.ts';
import { statesOf } from '../aria/states.ts';
import { isInert, isVisible } from '../geometry.ts';
import { allText, fold } from '../text.ts';
import { descendants, queryAll, queryXPath, type Scope } from './css.ts';
import { holdsPart } from './partial.ts';

const STATES = ['checked', 'pressed', 'selected', 'expanded', 'disabled', 'level'] as const;
const ROLE_SYNONYMS: Record<string, string> = { image: 'img', presentation: 'none' };
const NONE = 0;
const PARTIAL = 1;
const EXACT = 2;

export function hasRole(element: Element, role: string): boolean {
  const own = roleOf(element);
  const wanted = role.toLowerCase();
  return (ROLE_SYNONYMS[own] ?? own) === (ROLE_SYNONYMS[wanted] ?? wanted);
}

export const textSources = {
  name: (element: Element): string[] => [nameOf(element)],
  label: labelsOf,
  placeholder: (element: Element): string[] => attributeValues(element, 'placeholder', 'aria-placeholder'),
  alt: (element: Element): string[] => attributeValues(element, 'alt'),
  title: (element: Element): string[] => attributeValues(element, 'title'),
};

function attributeValues(element: Element, ...names: string[]): string[] {
  return names.flatMap((name) => element.getAttribute(name) ?? []);
}

function fit(element: Element, wanted: string, texts: string[]): number {
  const folded = texts.map(fold);
  // The colon or the asterisk of a label is no part of what people call the field.
  if (folded.some((text) => text === wanted || text.replace(/[\s:*]+$/, '') === wanted)) return EXACT;
  return wanted && texts.some((text) => holdsPart(element, text, wanted)) ? PARTIAL : NONE;
}

/** The smallest elements that hold the text. */
function holdersOf(element: Element, wanted: string, known: Map<Element, string>): Element[] {
  if (!fold(allText(element, known)).includes(wanted)) return [];
  const inner = flatChildren(element).flatMap((child) =>
    child instanceof Element ? holdersOf(child, wanted, known) : [],
  );
  const ownText = flatChildren(element).map((child) => (child instanceof Text ? child.data : ''));
  const holdsItself = inner.length === 0 || fold(ownText.join(' ')).includes(wanted);
  // A slot has no box of its own, and stands for the element around it.
  return holdsItself && !(element instanceof HTMLSlotElement) ? [element, ...inner] : inner;
}

function candidates(scope: Scope, conditions: Conditions, known: Map<Element, string>): Element[] {
  const { css, xpath, text, testid, exact: _, ...others } = conditions;
  const sets = [
    ...(css === undefined ? [] : [queryAll(scope, css)]),
    ...(xpath === undefined ? [] : [queryXPath(scope, xpath)]),
    ...(testid === undefined ? [] : [queryAll(scope, `[data-testid="${CSS.escape(testid.trim())}" i]`)]),
  ];
  if (sets.length > 0) return sets.reduce((both, set) => [...new Set(both).intersection(new Set(set))]);
  if (text === undefined || Object.keys(others).length > 0) return descendants(scope);
  const root = scope instanceof Element ? scope : (scope.body ?? scope.documentElement);
  return root ? holdersOf(root, fold(text), known) : [];
}

function matcher(conditions: Conditions, known: Map<Element, string>): (element: Element) => number {
  const { role, testid } = conditions;
  if (role !== undefined && !isKnownRole(role.toLowerCase())) {
    throw new Failure('invalid selector', `${quote(role)} is no ARIA role. Usual ones are button, link and textbox.`);
  }
  const states = STATES.filter((state) => conditions[state] !== undefined);
  const sources = Object.entries({ ...textSources, text: (element: Element) => [allText(element, known)] });
  const tests = sources.flatMap(([key, read]) => {
    const wanted: string | undefined = Reflect.get(conditions, key);
    const folded = fold(wanted ?? '');
    return wanted === undefined ? [] : (element: Element) => fit(element, folded, read(element));
  });
  return (element) => {
    if (role !== undefined && !hasRole(element, role)) return NONE;
    if (states.some((state) => String(statesOf(element)[state] ?? false) !== conditions[state])) return NONE;
    let worst = testid === undefined || element.getAttribute('data-testid') === testid ? EXACT : PARTIAL;
    for (const test of tests) worst = worst && Math.min(worst, test(element));
    return conditions.exact === 'true' && worst !== EXACT ? NONE : worst;
  };
}

/** The best matches, in tree order: exact before partial, then visible before hidden, then in reach before inert. */
export function querySemantic(scopes: Scope[], conditions: Conditions): Element[] {
  const known = new Map<Element, string>();
  const fitOf = matcher(conditions, known);
  const all = new Set(scopes.flatMap((scope) => candidates(scope, conditions, known)));
  // An XPath is code, like CSS: it says exactly what it means.
  if (Object.keys(conditions).join() === 'xpath') return [...all];
  const byFit = Map.groupBy(all, fitOf);
  let best = byFit.get(EXACT) ?? byFit.get(PARTIAL) ?? [];
  for (const isBetter of [
    isVisible,
    (element: Element) => !isInert(element) && !element.closest('[aria-hidden=true]'),
  ]) {
    const better = best.length > 1 ? best.filter(isBetter) : [];
    if (better.length > 0) best = better;
  }
  return best;
}
