export const PASSWORD_MASK = '••••••••';
/** A shorter value would match all over, so it is scrubbed only where it stands alone. */
const DISTINCT_LENGTH = 4;
/** A value that was cut short still gives too much away from this length on. */
const TELLING_PREFIX = 6;
const MOST_PASSWORDS = 200;
/** Fields that hold our own ids or an image, and never a page's text. */
const OPAQUE_FIELDS = ['data', 'context', 'ref', 'id', '$type'];
const HTML_NAMES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** A character in each form that it takes in JSON, Markdown, a URL or HTML. */
function anyForm(character: string): string {
  if (/[A-Za-z\d]/.test(character)) return character;
  const percent = [...Buffer.from(character)].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  const json = JSON.stringify(character).slice(1, -1);
  const forms = [
    character,
    `\\${character}`,
    json,
    percent,
    percent.toUpperCase(),
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  ];
  if (/\s/.test(character)) forms.push(' ', '+');
  if (HTML_NAMES[character]) forms.push(`&${HTML_NAMES[character]};`);
  return `(?:${[...new Set(forms)]
    .sort((a, b) => b.length - a.length)
    .map(literal)
    .join('|')})`;
}

function patternFor(value: string): RegExp {
  const forms = [...value.trim()].map(anyForm);
  if (value.length < DISTINCT_LENGTH) return new RegExp(`(?<![\\w@])${forms.join('')}(?!\\w)`, 'g');
  // After its telling start, the value may break off at any point with an ellipsis.
  const tail = forms.slice(TELLING_PREFIX).map((form) => `(?:${form}|(?=…))`);
  return new RegExp([...forms.slice(0, TELLING_PREFIX), ...tail].join(''), 'g');
}

/** Takes known secrets out of text, wherever a page has echoed them. */
export class Scrubber {
  #known: { value: string; pattern: RegExp; mask: string }[] = [];
  #passwords = 0;

  add(value: string, mask: string): void {
    if (!value.trim() || this.#known.some((known) => known.value === value)) return;
    // The longer goes first, in case one value holds another.
    this.#known = [...this.#known, { value, pattern: patternFor(value), mask }].sort(
      (a, b) => b.value.length - a.value.length,
    );
  }

  /** Adds a value that need not be secret at all, unless it is too short to be told from ordinary text. */
  addIfDistinct(value: string, mask: string): void {
    if (value.length >= DISTINCT_LENGTH) this.add(value, mask);
  }

  addPassword(value: string): void {
    const before = this.#known.length;
    if (this.#passwords < MOST_PASSWORDS && value.length < 1000) this.addIfDistinct(value, PASSWORD_MASK);
    this.#passwords += this.#known.length - before;
  }

  text(text: string): string {
    let clean = text;
    for (const { pattern, mask } of this.#known) clean = clean.replace(pattern, () => mask);
    return clean;
  }

  /** Scrubs every string of a JSON value. */
  value<Value>(value: Value, isResult = true): Value {
    if (this.#known.length === 0) return value;
    if (typeof value === 'string') return this.text(value) as Value;
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.value(item, false)) as Value;
    const fields = Object.entries(value).map(([key, field]) =>
      isResult && OPAQUE_FIELDS.includes(key)
        ? [key, field]
        : [isResult ? key : this.text(key), this.value(field, false)],
    );
    return Object.fromEntries(fields);
  }
}
