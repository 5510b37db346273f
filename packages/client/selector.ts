import { errorFrom } from './error-codes.ts';

/** Conditions that must all hold on one element. Case and spacing are forgiven. */
export interface SemanticSelector {
  role?: string;
  /** The accessible name. */
  name?: string;
  text?: string;
  label?: string;
  placeholder?: string;
  alt?: string;
  title?: string;
  testid?: string;
  xpath?: string;
  css?: string;
  checked?: boolean;
  pressed?: boolean;
  selected?: boolean;
  expanded?: boolean;
  disabled?: boolean;
  level?: number;
  /** Refuse partial matches. */
  exact?: boolean;
}

/** CSS, a ref such as `@e12`, `text=…` and its kin, a chain with `>>`, or an object of conditions. */
export type Selector = string | SemanticSelector;

export function selectorText(selector: Selector): string {
  if (typeof selector === 'string') return selector;
  const given = Object.entries(selector ?? {}).filter(([, value]) => value !== undefined);
  // A state such as `checked` cannot lead a part.
  if (given.length > 0 && !given.some(([, value]) => typeof value === 'string')) given.push(['css', '*']);
  const leads = ([key, value]: [string, unknown]): number => (key === 'role' ? 2 : Number(typeof value === 'string'));
  const [first, ...rest] = given
    .sort((a, b) => leads(b) - leads(a))
    .map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  if (first !== undefined && !given.some(([, value]) => typeof value === 'object')) {
    return first.replace(/^role="([a-z]+)"$/, 'role=$1') + rest.map((condition) => `[${condition}]`).join('');
  }
  throw errorFrom({
    error: 'invalid selector',
    message: 'A selector is a string, or an object of strings such as { role, name }.',
  });
}
