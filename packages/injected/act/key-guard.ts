import { currentTick, holdsWithin, nextTask, wasBornAfter } from '../activity.ts';
import { describe } from '../describe.ts';
import { contains, focusedElement, isFrame } from '../geometry.ts';
import { follow, keyOf } from '../nodes.ts';
import type { Key } from '../types.ts';
import { areBoxes, holding, isBox, isFormatOf, isFull, isProxy, isStored } from './acceptance.ts';
import { fieldValue, hasOwnValue, isPicked, masked, takesText } from './controls.ts';
import { moveCaretToEnd, selectContent } from './fields.ts';
import { Guard, targetOf, type Verdict } from './guard.ts';

const HANDOFF_MS = 250;
const LATE_UPDATE_MS = 300;
/** Chrome keeps these out of a number field. Firefox shows them, and gives the field no value. */
const NO_NUMBER = /[^\d\s.,e+-]/i;

/** `type` adds text, `fill` replaces it, and `press` is a key whose effect is its own business. */
export type Entry = { kind: 'type' | 'fill'; text: string; keys?: number } | { kind: 'press' };

/** Firefox's event holds the text that was offered, even if the field cut it or joined its lines. */
function fitsIn(field: Element, text: string): boolean {
  if (!hasOwnValue(field)) return true;
  const isTooLong = field.maxLength >= 0 && field.type !== 'number' && text.length > field.maxLength;
  return !isTooLong && !(field instanceof HTMLInputElement && /[\r\n]/.test(text));
}

export class KeyGuard extends Guard {
  #field: Element;
  readonly #key: Key;
  readonly #since = currentTick();
  readonly #before: string;
  #keys = 0;
  #changed = false;
  /** The browser offered text to the page, and has not inserted it yet. */
  #offer: Event | undefined;
  #refused = false;
  /** Whether the browser's last edit took all of a fill, whatever the page's script then made of it. */
  #isWhole = true;
  #astray: Element | null | undefined;
  /** An Enter or a Tab was kept from the page, since it would have submitted text that is incomplete. */
  #isHeldBack = false;
  /** A Tab or an Enter went by, after which the focus may be anywhere. */
  #isFree = false;

  constructor(
    private readonly first: Element,
    private readonly entry: Entry,
  ) {
    super(['keydown', 'keypress', 'beforeinput', 'textInput', 'input', 'keyup', 'blur']);
    this.#field = first;
    this.#key = keyOf(first);
    this.#before = fieldValue(first);
  }

  protected admits(event: Event): boolean {
    if (event.type === 'blur') {
      if (event.target === window) queueMicrotask(() => this.#keepFromFrame());
      return true;
    }
    if (this.#astray !== undefined || this.#isHeldBack) return false;
    if (event.type === 'input') this.#onEdit(event);
    if (event.type !== 'keydown' && event.type !== 'beforeinput' && event.type !== 'textInput') return true;
    if (event.type !== 'textInput') this.#settleOffer();
    const target = targetOf(event);
    if (!this.#isFree && !this.#follows(target)) {
      this.#astray = target;
      return false;
    }
    if (this.#keys === 0 && event.type !== 'textInput') this.#restoreSelection();
    if (event instanceof InputEvent) this.#offer = event.inputType === 'insertText' ? event : undefined;
    return !(event instanceof KeyboardEvent) || this.#admitsKey(event);
  }

  /** A page may move the caret, or select everything, a moment after the focus. */
  #restoreSelection(): void {
    const { first, entry } = this;
    if (!hasOwnValue(first) || isProxy(first)) return;
    if (entry.kind === 'fill') selectContent(first);
    // A mask knows best where the caret belongs among its blanks.
    if (entry.kind === 'type' && first.value !== '' && !first.value.includes('_')) moveCaretToEnd(first);
  }

  /** Keys that went to a frame would be out of our sight, so the focus is taken back, and they are dropped here. */
  #keepFromFrame(): void {
    const focused = focusedElement();
    if (!focused || !isFrame(focused) || this.#isFree || !this.#awaitsKeys() || isFull(this.#field)) return;
    this.#astray = focused;
    window.focus();
  }

  #awaitsKeys(): boolean {
    return this.entry.kind === 'type' && this.#keys < (this.entry.keys ?? 0);
  }

  #onEdit(event: Event): void {
    this.#offer = undefined;
    if (this.entry.kind !== 'fill') return;
    const value = fieldValue(this.#field);
    // The value of an email or a number field is a cleaned copy of its text, but the event says what went in.
    const isInserted = event instanceof InputEvent && event.data === this.entry.text && fitsIn(this.#field, event.data);
    this.#isWhole = isInserted || isStored(this.first, value, this.entry.text);
    if (this.#isWhole) this.announce(masked(this.first, value));
  }

  #admitsKey({ key }: KeyboardEvent): boolean {
    const { first, entry } = this;
    const ends = key === 'Tab' || key === 'Enter';
    this.#changed ||= (hasOwnValue(first) || ends) && fieldValue(first) !== this.#before;
    if (entry.kind === 'type' && !this.#isFree && hasOwnValue(this.#field)) {
      this.#refused ||= !ends && this.#field.matches(':read-only');
      const isIgnored = this.#keys > 0 && !this.#changed && !/^\s/.test(entry.text) && !isProxy(first);
      this.#isHeldBack = ends && (this.#refused || isIgnored);
      if (this.#isHeldBack) return false;
    }
    this.#keys++;
    const startsLine = key === 'Enter' && !(this.#field instanceof HTMLInputElement);
    this.#isFree ||= entry.kind === 'press' || (ends && !startsLine);
    const isLast = entry.kind === 'type' && !this.#awaitsKeys();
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
    const isHeir = !this.#field.isConnected && wasBornAfter(target, this.#since);
    if (!isHeir && !isFull(this.#field) && !areBoxes(this.#field, target)) return false;
    this.#field = target;
    return true;
  }

  /** Between keys, gives a box that is full the time to hand the focus on. */
  async handoff(): Promise<void> {
    await nextTask();
    if (this.#isFree || !(isFull(this.#field) || isBox(this.#field))) return;
    await holdsWithin(isFull(this.#field) ? HANDOFF_MS : HANDOFF_MS / 10, () => focusedElement() !== this.#field);
  }

  /** The field, or the one that the page drew in its place. */
  #current(): Element | undefined {
    const focused = focusedElement();
    const heir = focused && takesText(focused) && wasBornAfter(focused, this.#since) ? focused : undefined;
    return follow(this.#key) ?? heir;
  }

  async judge(): Promise<Verdict> {
    const { entry } = this;
    this.#settleOffer();
    const failed = (what: string, field = this.#current() ?? this.first): Verdict => {
      const rest = this.#isHeldBack ? ', so the Enter or Tab after it was held back' : '';
      return { type: 'failed', reason: `${what}${rest}. ${holding(field)}` };
    };
    if (this.#astray !== undefined) {
      const reason = `the focus went to ${this.#astray ? describe(this.#astray) : 'nothing'}`;
      if (this.#keys === 0 || entry.kind === 'fill') return { type: 'retry', reason };
      return failed(`${reason} after ${this.#keys} keys, and the rest went nowhere`);
    }
    if (entry.kind === 'press') return { type: 'delivered' };
    this.disarm();
    await nextTask();
    const field = (this.#field.isConnected ? this.#field : this.#current()) ?? this.#field;
    const isBad =
      field instanceof HTMLInputElement &&
      field.validity.badInput &&
      (entry.kind === 'fill' || isPicked(field) || NO_NUMBER.test(entry.text));
    if (this.#refused || isBad || (!this.#isWhole && hasOwnValue(field) && !isProxy(field))) {
      const limit = hasOwnValue(field) && isFull(field) ? ` (its maxlength is ${field.maxLength})` : '';
      return failed(`the browser refused some or all of the text${limit}`, field);
    }
    if (this.#isHeldBack || !(await holdsWithin(LATE_UPDATE_MS, () => this.#tookEffect(entry)))) {
      return failed('the page did not accept the text');
    }
    if (this.#keys > 0 && !this.#isFree && this.#awaitsKeys()) return failed(`only ${this.#keys} keys reached it`);
    const current = this.#current();
    return { type: 'delivered', value: current && masked(this.first, fieldValue(current)) };
  }

  #tookEffect({ kind, text }: { kind: string; text: string }): boolean {
    const field = this.#current();
    if (!field || isProxy(field)) return true;
    const value = fieldValue(field);
    if (kind === 'type') return !text.trim() || this.#isFree || this.#changed || value !== this.#before;
    if (isStored(field, value, text)) return true;
    return value === this.#before ? isFormatOf(value, text) : value !== '';
  }
}
