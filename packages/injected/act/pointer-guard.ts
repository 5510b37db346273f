import { onMutation } from '../activity.ts';
import { labelElementsOf } from '../aria/labels.ts';
import { isDisabled } from '../aria/states.ts';
import { describe } from '../describe.ts';
import { elementAt } from '../geometry.ts';
import type { Point } from '../types.ts';
import { takesText } from './controls.ts';
import { Guard, targetOf, type Verdict } from './guard.ts';
import { describeCover, reaches } from './reach.ts';

/** `press` is done when the button is down, as for a context menu. The others are named for the event that ends them. */
export type Gesture = 'click' | 'dblclick' | 'tap' | 'press' | 'drag' | 'hover';

const PRESSES = ['pointerdown', 'mousedown', 'touchstart'];
const RELEASES = ['pointerup', 'mouseup', 'touchend'];
const RESULTS = ['click', 'auxclick', 'dblclick', 'contextmenu', 'dragstart', 'dragend'];
/** These open at the press, so the release lands on what they opened. */
const OPENERS = 'select, [aria-haspopup], [aria-expanded], [role=combobox]';

/** In quirks mode a bare `:hover` matches only links. */
export function isHovered(element: Element): boolean {
  return [element, ...labelElementsOf(element), element.closest('a, button')].some((node) =>
    node?.matches(':is(:hover)'),
  );
}

export class PointerGuard extends Guard {
  #state: 'waiting' | 'astray' | 'pressed' | 'done' = 'waiting';
  #other: Element | null = null;
  #lastEvent: Event | undefined;
  #removedByPress = false;
  #dropRefused = false;
  readonly #html: string;
  readonly #stopWatching = onMutation(() => {
    // Mutation callbacks run between the listeners of an event, so an event still under way is the cause.
    if (this.#lastEvent?.eventPhase && !this.element.isConnected) this.#removedByPress = true;
  });

  constructor(
    private readonly element: Element,
    private readonly gesture: Gesture,
    private readonly point: Point,
  ) {
    super(gesture === 'hover' ? ['pointermove'] : [...PRESSES, ...RELEASES, ...RESULTS]);
    this.#html = element.childElementCount < 50 ? element.outerHTML : '';
  }

  override disarm(): void {
    this.#stopWatching();
    super.disarm();
  }

  protected admits(event: Event): boolean {
    if (this.#state === 'astray') return this.gesture === 'hover';
    const target = targetOf(event);
    const isOnIt = reaches(this.element, target);
    if (this.#state === 'waiting') {
      this.#state = isOnIt ? 'pressed' : 'astray';
      this.#other = target;
      if (!isOnIt) return this.gesture === 'hover';
    }
    if (PRESSES.includes(event.type)) this.#lastEvent = event;
    if (event instanceof DragEvent)
      this.#dropRefused = event.type === 'dragend' && event.dataTransfer?.dropEffect === 'none';
    if (this.#state === 'done' || this.gesture === 'drag') return true;
    if (isOnIt && this.#isLast(event)) {
      this.#state = 'done';
      this.announce();
      this.disarm();
    } else if (event.type === 'pointerup') {
      // With the pointer captured by an ancestor, the element is still what lies under it.
      this.#other = elementAt(this.point);
    }
    // What has slipped under the pointer since the press must not get the second half of a double click.
    return isOnIt || this.gesture !== 'dblclick' || !this.element.isConnected;
  }

  #isLast({ type }: Event): boolean {
    if (this.gesture === 'press' || this.gesture === 'hover') return true;
    return type === (this.gesture === 'tap' ? 'pointerup' : this.gesture);
  }

  judge(): Verdict {
    const { element } = this;
    const other = this.#other ?? elementAt(this.point);
    const cover = other ? describeCover(other, element) : 'nothing';
    if (this.#state === 'astray') return { type: 'retry', reason: `it is covered by ${cover}. Close that first` };
    if (this.#state === 'waiting') {
      // The page may keep events from us with a listener of its own, but it cannot hide where the mouse is.
      if (isHovered(element) && !isDisabled(element)) return { type: 'delivered' };
      if (this.gesture === 'hover' || isDisabled(element))
        return { type: 'retry', reason: `it is covered by ${cover}` };
      return { type: 'failed', reason: `the input was sent, and went to ${cover} in its place` };
    }
    if (this.#dropRefused) return { type: 'failed', reason: 'it was dragged there, and the target refused the drop' };
    if (this.#state === 'done' || this.gesture === 'drag') return { type: 'delivered' };
    if (!element.isConnected) return this.#judgeRemoved(other);
    if (isDisabled(element)) return { type: 'failed', reason: 'it was pressed, and was disabled before the release' };
    if (reaches(element, other) || element.closest(OPENERS) || takesText(element)) return { type: 'delivered' };
    const landed = other ? describe(other) : 'nothing';
    return { type: 'failed', reason: `it was pressed, but the release landed on ${landed}, so it got no click` };
  }

  #judgeRemoved(other: Element | null): Verdict {
    let hasTwin = false;
    for (let node = other; node && !hasTwin; node = node.parentElement) {
      hasTwin = node.localName === this.element.localName && node.outerHTML === this.#html;
    }
    // An option that closes its list at the press has done its job.
    if (!hasTwin) return { type: 'delivered' };
    const reason = 'the page replaced it between the press and the release, so it got no click';
    return { type: this.#removedByPress ? 'failed' : 'retry', reason };
  }
}
