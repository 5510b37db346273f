import { Failure } from './failure.ts';
import { quote } from './text.ts';

const TEXT_KEYS = ['role', 'name', 'text', 'label', 'placeholder', 'alt', 'title', 'testid', 'xpath', 'css'] as const;
const STATE_KEYS = ['checked', 'pressed', 'selected', 'expanded', 'disabled', 'level', 'exact'] as const;

export type TextKey = (typeof TEXT_KEYS)[number];
export type StateKey = (typeof STATE_KEYS)[number];

/** Conditions that must all hold on one element. */
export type Conditions = Partial<Record<TextKey | StateKey, string>>;

/** One link of a chain. */
export type SelectorPart =
  | { kind: 'css'; css: string }
  | { kind: 'ref'; ref: number }
  | { kind: 'nth'; index: number }
  | { kind: 'semantic'; conditions: Conditions };

const KEYS: readonly string[] = [...TEXT_KEYS, ...STATE_KEYS];
const STRING = String.raw`"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'`;
const FILTER = String.raw`\s*\[\s*([\w-]+)\s*(?:=\s*(${STRING}|[^\]"'\s][^\]]*))?\s*\]`;
const QUOTED_PART = new RegExp(String.raw`(${STRING})((?:${FILTER})*)\s*(?=>>|$)`, 'y');
const ROLE_PART = new RegExp(String.raw`([\w-]+)((?:${FILTER})*)\s*(?=>>|$)`, 'y');
const CODE_PART = new RegExp(String.raw`(?:${STRING}|\\[^]|(?!>>)[^"'\\])*`, 'y');
const LAST_TEXT_FILTER = new RegExp(String.raw`\[text=(?:${STRING})\]$`, 'y');
const PROSE_PART = /(?:(?!>>)[\s\S])*/y;
const PREFIX = /\s*([a-z][\w-]*)\s*=\s*/iy;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

function unquote(value: string): string {
  if (!/^["']/.test(value)) return value.trim();
  const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
  return value
    .slice(1, -1)
    .replace(/\\(u[\da-f]{4}|[\s\S])/gi, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (escapes[code] ?? code),
    );
}

export function invalidSelector(selector: string, reason: string): Failure {
  return new Failure('invalid selector', `Invalid selector ${quote(selector, 200)}: ${reason}`, { selector });
}

class Parser {
  #index = 0;

  constructor(private readonly source: string) {}

  parse(): SelectorPart[] {
    const parts = [this.#part()];
    while (this.#index < this.source.length) {
      if (!this.source.startsWith('>>', this.#index)) throw this.#error('a quote is never closed.');
      this.#index += 2;
      parts.push(this.#part());
    }
    if (parts[0]?.kind === 'nth') throw this.#error('nth= picks among matches, so it follows one: li >> nth=2.');
    if (parts.slice(1).some((part) => part.kind === 'ref')) throw this.#error('a ref can only start a chain.');
    return parts;
  }

  #error(reason: string): Failure {
    return invalidSelector(this.source, reason);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = matchAt(pattern, this.source, this.#index);
    this.#index += match?.[0].length ?? 0;
    return match;
  }

  #rest(pattern: RegExp): string {
    const text = this.#take(pattern)?.[0].trim();
    if (!text) throw this.#error('a part of it is empty, or a quote is never closed.');
    return text;
  }

  #part(): SelectorPart {
    const key = this.#take(PREFIX)?.[1]?.toLowerCase();
    if (key === undefined) return this.#unprefixed(this.#rest(CODE_PART));
    if (key === 'nth') {
      const index = this.#rest(PROSE_PART);
      if (!/^-?\d{1,9}$/.test(index)) throw this.#error('nth= takes a whole number, from 0, or from -1 for the last.');
      return { kind: 'nth', index: Number(index) };
    }
    if (!TEXT_KEYS.some((known) => known === key)) {
      throw this.#error(`there is no ${key}=. Use CSS, a ref, or one of ${TEXT_KEYS.join('=, ')}=, nth=.`);
    }
    const match = this.#take(QUOTED_PART) ?? (key === 'role' ? this.#take(ROLE_PART) : null);
    if (match) return this.#semantic(key, unquote(match[1] ?? ''), match[2] ?? '');
    if (key === 'role') throw this.#error('write a role as role=button or role=button[name="Save"].');
    if (key === 'css') return this.#prefixedCss(this.#rest(CODE_PART));
    return this.#semantic(key, this.#rest(key === 'xpath' ? CODE_PART : PROSE_PART), '');
  }

  /** People leave out the quotes of `css="li"[text="Tea"]`, and hardly ever mean an attribute named text. */
  #prefixedCss(text: string): SelectorPart {
    const filter = matchAt(LAST_TEXT_FILTER, text, Math.max(text.lastIndexOf('[text='), 0));
    if (!filter || filter.index === 0) return { kind: 'css', css: text };
    return this.#semantic('css', text.slice(0, filter.index), filter[0]);
  }

  #unprefixed(text: string): SelectorPart {
    if (/^(\(*\.{0,2}\/|\.\.$)/.test(text)) return this.#semantic('xpath', text, '');
    if (!text.startsWith('@')) return { kind: 'css', css: text };
    if (!/^@e[1-9]\d{0,14}$/.test(text)) throw this.#error('a ref looks like @e12.');
    return { kind: 'ref', ref: Number(text.slice(2)) };
  }

  #semantic(key: string, value: string, filters: string): SelectorPart {
    if (!value.trim()) throw this.#error(`${key}= needs a value.`);
    const conditions: Record<string, string> = { [key]: value };
    for (const [, name = '', raw = 'true'] of filters.matchAll(new RegExp(FILTER, 'g'))) {
      if (!KEYS.includes(name)) throw this.#error(`there is no [${name}]. Use one of ${KEYS.join(', ')}.`);
      if (name in conditions) throw this.#error(`it gives ${name} twice.`);
      const given = unquote(raw);
      const isState = STATE_KEYS.some((known) => known === name);
      if (isState && !(name === 'level' ? /^\d+$/ : /^(true|false|mixed)$/).test(given)) {
        throw this.#error(`[${name}] takes ${name === 'level' ? 'a number' : 'true or false'}.`);
      }
      conditions[name] = given;
    }
    return { kind: 'semantic', conditions };
  }
}

/** Splits a selector into its parts. Whether CSS, XPath and roles are valid is for the page to say. */
export function parseSelector(source: string): SelectorPart[] {
  if (source.length > 10_000) throw invalidSelector(source, 'it is longer than 10,000 characters.');
  return new Parser(source).parse();
}
