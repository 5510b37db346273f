import type { CommandName } from '#protocol/table.ts';
import type { Call } from '../call.ts';
import { acrossNavigations, type Frame } from '../frame.ts';
import { ask } from '../locate.ts';
import { type Safety, safetyOf } from '../safety/safety.ts';
import { Scrubber } from '../safety/scrubber.ts';
import type { Session } from '../session.ts';

export const PLACEHOLDER = /\{\{\s*([A-Za-z_][\w.-]*)\s*\}\}/g;
/** The parameter of each command that goes into a field. */
export const ENTERED: Partial<Record<CommandName, string>> = {
  type: 'text',
  fill: 'value',
  keyboardType: 'text',
  insertText: 'text',
  press: 'key',
  keyDown: 'key',
  keyUp: 'key',
};
const CREDENTIAL_FIELD = /password|authorization|cookie|token|secret|api[-_]?key/i;
const CHARACTER_KEY = /^(Shift\+)?(.|Key[A-Z]|Digit\d|Numpad\d|Space)$/u;
const MARK = /\ufdd0./gu;
/** A page can make any number of passwords, and each makes every scrub slower. */
const MOST_FOUND = 200;

/** Whether a key writes a character, as `Enter` and `Control+A` do not. */
export function isCharacterKey(key: string): boolean {
  return CHARACTER_KEY.test(key);
}

/** Whether text for this element, or for the focus, would land in a password field. Waits for the element. */
export function goesToPassword(call: Call, selector: string | undefined, text: string): Promise<boolean> {
  const wanders = /\t./s.test(text);
  const inFrame = async (frame: Frame, key: string | null): Promise<boolean> => {
    const answer = await frame.run(call, 'takesPassword', key, wanders);
    if (typeof answer === 'boolean') return answer;
    const child = await frame.child(call, answer.frame);
    return !child || inFrame(child, null);
  };
  return acrossNavigations(call, async () => {
    if (selector === undefined) return inFrame(call.tab.top, null);
    const { value, frame } = await ask(call, selector, 'key', null);
    // An element that is gone already cannot be cleared of suspicion.
    return inFrame(frame, value).catch(() => true);
  });
}

/**
 * What must stay out of a trace: the session's secrets, and passwords at every door. Each is written as a `{{NAME}}`,
 * which the exported script reads from its environment.
 */
export class TraceSecrets {
  readonly #safety: Safety | undefined;
  readonly #scrubber = new Scrubber();
  readonly #placeholders = new Map<string, string>();
  readonly #names = new Set<string>();
  readonly #marks = new Map<string, string>();
  #typed = 0;
  #found = 0;

  constructor(session: Session) {
    this.#safety = safetyOf(session);
  }

  /** A placeholder for a password whose value is not known, since it comes key by key. */
  newPlaceholder(): string {
    return this.#named(`TYPED_PASSWORD_${++this.#typed}`);
  }

  /** What to record in place of text that goes into a password field. */
  hide(text: string): string {
    const value = text.replace(/[\n\t]+$/, '');
    if (value.replace(PLACEHOLDER, (whole, name: string) => (this.has(name) ? '' : whole)) === '') return text;
    const placeholder = this.#placeholders.getOrInsertComputed(value, () => this.newPlaceholder());
    this.#scrubber.add(value, this.#markFor(placeholder));
    return placeholder + text.slice(value.length);
  }

  /** Learns what a password field holds, however it came there. */
  notice(value: string): void {
    const known = this.#safety?.scrubber.text(value) ?? value;
    const isNamed = this.#placeholders.has(value) || known.replace(PLACEHOLDER, '') === '';
    if (isNamed || value.length > 1000 || this.#found >= MOST_FOUND) return;
    const placeholder = this.#named(`PAGE_PASSWORD_${++this.#found}`);
    this.#placeholders.set(value, placeholder);
    this.#scrubber.addIfDistinct(value, this.#markFor(placeholder));
  }

  /** Whether `{{name}}` stands for a secret, and is not just text that looks so. */
  has(name: string): boolean {
    try {
      return this.#names.has(name) || (this.#safety?.reveal(`{{${name}}}`) ?? `{{${name}}}`) !== `{{${name}}}`;
    } catch {
      return false;
    }
  }

  text(text: string): string {
    const clean = this.#aroundPlaceholders(text, this.#scrubber).replace(MARK, (mark) => this.#marks.get(mark) ?? mark);
    return this.#safety ? this.#aroundPlaceholders(clean, this.#safety.scrubber) : clean;
  }

  /** Scrubs every string of a JSON value, and leaves its keys. */
  value<Value>(value: Value): Value {
    return JSON.parse(JSON.stringify(value, (_, item: unknown) => (typeof item === 'string' ? this.text(item) : item)));
  }

  /** Hides the fields whose names say that they hold credentials, such as a script's argument `{ token }`. */
  withoutCredentials(params: object): Record<string, unknown> {
    const hidden = (key: string, item: unknown): unknown =>
      typeof item === 'string' && CREDENTIAL_FIELD.test(key) ? this.hide(item) : item;
    return JSON.parse(JSON.stringify(params, hidden));
  }

  /** A password such as "PASSWORD" must not be taken out of the name that stands for it. */
  #aroundPlaceholders(text: string, scrubber: Scrubber): string {
    const pieces = text.split(/(\{\{(?:TYPED|PAGE)_PASSWORD_\d+\}\})/);
    return pieces.map((piece, index) => (index % 2 ? piece : scrubber.text(piece))).join('');
  }

  /** Stands for a placeholder while a text is scrubbed, in characters that no other password can match. */
  #markFor(placeholder: string): string {
    for (const [mark, known] of this.#marks) if (known === placeholder) return mark;
    const mark = `\ufdd0${String.fromCodePoint(0xf0000 + this.#marks.size)}`;
    this.#marks.set(mark, placeholder);
    return mark;
  }

  #named(name: string): string {
    this.#names.add(name);
    return `{{${name}}}`;
  }
}
