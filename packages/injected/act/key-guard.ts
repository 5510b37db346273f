import { quote } from '#protocol/text.ts';
import { holdsWithin, nextTask } from '../activity.ts';
import { describe } from '../describe.ts';
import { boxOf, contains, focusedElement } from '../geometry.ts';
import { fieldValue, hasOwnValue, isPicked, masked, takesText } from './controls.ts';
import { Guard, targetOf, type Verdict } from './guard.ts';

const HANDOFF_MS = 250;
const LATE_UPDATE_MS = 300;

/** `type` adds text, `fill` replaces it, and `press` is a key whose effect is its own business. */
export type Entry = { kind: 'type' | 'fill'; text: string; keys?: number } | { kind: 'press' };

function isFull(field: Element): boolean {
  return hasOwnValue(field) && field.maxLength >= 0 && field.value.length >= field.maxLength;
}

/** Editors and terminals take keys through a field that nobody sees, and keep it empty. */
function isProxy(field: Element): boolean {
  const { width, height } = boxOf(field);
  return (
    width < 3 || height < 3 || getComputedStyle(field).opacity === '0' || Boolean(Reflect.get(field, 'editContext'))
  );
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}\p{So}]/gu, '');
}

/** The text as this kind of field stores it, when it has taken all of it. */
function asStored(field: Element, text: string): string {
  if (!hasOwnValue(field)) return text.replace(/[\s\u200b\ufeff]/g, '');
  return /email|url|number/.test(field.type) ? text.trim() : text.replace(/\r\n?/g, '\n');
}

export function holding(field: Element): string {
  return `The field holds ${quote(masked(field, fieldValue(field)), 200)}`;
}

export class KeyGuard extends Guard {
  #field: Element;
  readonly #before: string;
  #keys = 0;
  #changed = false;
  /** The browser offered text to the page, and has not inserted it yet. */
  #offer: Event | undefined;
  #refused = false;
  /** What the field held right after the browser's last edit, before the page's script could react. */
  #raw: string | undefined;
  #astray: Element | null | undefined;
  /** A Tab or an Enter went by, after which the focus may be anywhere. */
  #isFree = false;

  constructor(
    private readonly first: Element,
    private readonly entry: Entry,
  ) {
    super(['keydown', 'keypress', 'beforeinput', 'textInput', 'input', 'keyup']);
    this.#field = first;
    this.#before = fieldValue(first);
  }

  protected admits(event: Event): boolean {
    if (this.#astray !== undefined) return false;
    if (event.type === 'input') {
      this.#offer = undefined;
      if (this.entry.kind === 'fill') this.#raw = fieldValue(this.#field);
      if (this.entry.kind === 'fill' && this.#isWhole(this.entry.text))
        this.announce(masked(this.first, this.#raw ?? ''));
    }
    if (event.type !== 'keydown' && event.type !== 'beforeinput') return true;
    this.#settleOffer();
    const target = targetOf(event);
    if (!this.#isFree && !this.#follows(target)) {
      this.#astray = target;
      return false;
    }
    if (event instanceof InputEvent) this.#offer = event.inputType === 'insertText' ? event : undefined;
    if (!(event instanceof KeyboardEvent)) return true;
    this.#keys++;
    this.#changed ||= hasOwnValue(this.first) && this.first.value !== this.#before;
    this.#isFree ||= this.entry.kind === 'press' || event.key === 'Tab' || event.key === 'Enter';
    const isLast = this.entry.kind === 'type' && this.#keys === this.entry.keys;
    if ((this.#isFree || isLast) && !this.#refused) this.announce();
    return true;
  }

  #settleOffer(): void {
    if (this.#offer && !this.#offer.defaultPrevented && hasOwnValue(this.#field)) this.#refused = true;
    this.#offer = undefined;
  }

  /** Whether keys may go to the target: it is the field, the field drawn again, or the next box of a code. */
  #follows(target: Element | null): boolean {
    if (!target) return false;
    if (contains(this.#field, target) || (takesText(target) && contains(target, this.#field))) return true;
    if (this.#keys === 0 || this.entry.kind !== 'type' || !takesText(target)) return false;
    if (this.#field.isConnected && !isFull(this.#field) && !areBoxes(this.#field, target)) return false;
    this.#field = target;
    return true;
  }

  #isWhole(text: string): boolean {
    return this.#raw === undefined || asStored(this.first, this.#raw) === asStored(this.first, text);
  }

  /** Between keys, gives a box that is full the time to hand the focus on. */
  async handoff(): Promise<void> {
    await nextTask();
    if (this.#isFree || !(isFull(this.#field) || isBox(this.#field))) return;
    await holdsWithin(isFull(this.#field) ? HANDOFF_MS : HANDOFF_MS / 10, () => focusedElement() !== this.#field);
  }

  async judge(): Promise<Verdict> {
    const { entry } = this;
    this.#settleOffer();
    if (this.#astray !== undefined) {
      const reason = `the focus went to ${this.#astray ? describe(this.#astray) : 'nothing'}`;
      if (this.#keys === 0 || entry.kind === 'fill') return { type: 'retry', reason };
      return {
        type: 'failed',
        reason: `${reason} after ${this.#keys} keys, and the rest went nowhere. ${holding(this.first)}`,
      };
    }
    if (entry.kind === 'press') return { type: 'delivered' };
    this.disarm();
    await nextTask();
    // A field that was drawn again has handed its text to the one that now has the focus.
    const current = (): Element => (this.first.isConnected ? this.first : (focusedElement() ?? this.first));
    const field = this.#field === this.first ? current() : this.#field;
    const failed = (what: string): Verdict => ({ type: 'failed', reason: `${what}. ${holding(field)}` });
    const limit = hasOwnValue(field) && isFull(field) ? ` (its maxlength is ${field.maxLength})` : '';
    const isBad =
      field instanceof HTMLInputElement && field.validity.badInput && (entry.kind === 'fill' || isPicked(field));
    if (this.#refused || isBad || (hasOwnValue(field) && !isProxy(field) && !this.#isWhole(entry.text))) {
      return failed(`the browser refused some or all of the text${limit}`);
    }
    if (takesText(field) && !(await holdsWithin(LATE_UPDATE_MS, () => this.#tookEffect(entry, current())))) {
      return failed('the page did not accept the text');
    }
    return { type: 'delivered', value: takesText(current()) ? masked(this.first, fieldValue(current())) : undefined };
  }

  #tookEffect({ kind, text }: { kind: string; text: string }, field: Element): boolean {
    const value = fieldValue(field);
    if (isProxy(field)) return true;
    if (kind === 'type') return !text.trim() || this.#isFree || this.#changed || value !== this.#before;
    const isReformatted = lettersOf(text) !== '' && lettersOf(value).includes(lettersOf(text));
    if (
      asStored(field, value) === asStored(field, text) ||
      (isReformatted && value === this.#before && hasOwnValue(field))
    ) {
      return true;
    }
    return value !== this.#before && value !== '';
  }
}

const BOX_WIDTH = 90;

/** Whether a field is as small as the boxes of a code or a date. */
export function isBox(field: Element): boolean {
  return field instanceof HTMLInputElement && boxOf(field).width <= BOX_WIDTH;
}

function areBoxes(from: Element, to: Element): boolean {
  const isNext = Boolean(from.compareDocumentPosition(to) & Node.DOCUMENT_POSITION_FOLLOWING);
  const parent = from.parentElement?.parentElement?.parentElement ?? document.documentElement;
  const isSameKind = from.getAttribute('class') === to.getAttribute('class') && boxOf(from).width === boxOf(to).width;
  return isNext && contains(parent, to) && fieldValue(from) !== '' && (isBox(from) || isSameKind);
}
