import { currentTick, holdsWithin, onMutation, wasBornAfter } from '../activity.ts';
import { labelElementsOf } from '../aria/labels.ts';
import { elementAt, isFrame } from '../geometry.ts';
import { isFirefox } from '../is-firefox.ts';
import { follow, keyOf } from '../nodes.ts';
import { findAgain } from '../select/again.ts';
import type { Key, Point } from '../types.ts';
import { checkEnabled } from './checks.ts';
import { takesText } from './controls.ts';
import { Guard, targetOf, type Verdict } from './guard.ts';
import { describeCover, looksLike, reaches } from './hits.ts';

/**
 * `press` is done when the button is down, as for a context menu, and `tick` is a click whose effect is confirmed
 * afterwards. The others are named for the event that ends them.
 */
export type Gesture = 'click' | 'tick' | 'dblclick' | 'tap' | 'press' | 'drag' | 'hover';

const PRESSES = ['pointerdown', 'mousedown', 'touchstart'];
const RELEASES = ['pointerup', 'mouseup', 'touchend'];
const RESULTS = ['click', 'auxclick', 'dblclick', 'contextmenu', 'dragstart', 'dragend'];
/** These open at the press, so the release lands on what they opened. */
const OPENERS = 'select, [aria-haspopup], [aria-expanded], [role=combobox]';
const TAP_CLICK_MS = 500;

/** In quirks mode a bare `:hover` matches only links. */
export function isHovered(element: Element): boolean {
  return [element, ...labelElementsOf(element), element.closest('a, button')].some((node) =>
    node?.matches(':is(:hover)'),
  );
}

export function lands(gesture: Gesture, element: Element, hit: Element | null): boolean {
  return reaches(element, hit) || (gesture === 'tick' && looksLike(element, hit));
}

export class PointerGuard extends Guard {
  #state: 'waiting' | 'refused' | 'pressed' | 'diverted' | 'done' = 'waiting';
  #element: Element;
  #other: Element | null = null;
  #presses: Event[] = [];
  #touches: Event[] = [];
  #clicks = 0;
  #removedByPress = false;
  #dropRefused = false;
  #dragStart: Event | undefined;
  #shield: Animation | undefined;
  readonly #first: Element;
  readonly #key: Key;
  readonly #since = currentTick();
  readonly #stopWatching = onMutation(() => this.#onMutation());

  constructor(
    element: Element,
    private readonly gesture: Gesture,
    private readonly point: Point,
  ) {
    super(gesture === 'hover' ? ['pointerover', 'pointermove'] : [...PRESSES, ...RELEASES, ...RESULTS]);
    this.#element = element;
    this.#first = element;
    this.#key = keyOf(element);
  }

  override disarm(): void {
    this.#stopWatching();
    this.#shield?.cancel();
    super.disarm();
  }

  #onMutation(): void {
    // Mutation callbacks run between the listeners of an event, so an event still under way is the cause.
    if (this.#presses.at(-1)?.eventPhase && !this.#element.isConnected) this.#removedByPress = true;
    const hit = this.#state === 'waiting' && this.gesture !== 'hover' ? elementAt(this.point) : null;
    if (!hit || !isFrame(hit) || this.#lands(hit)) return;
    // We would never see the events of a frame that has come in between. An animation turns them away from it, and
    // leaves the DOM as it is.
    this.#shield = hit.animate({ pointerEvents: ['none', 'none'] }, { fill: 'both' });
    this.#other = hit;
    this.#state = 'refused';
  }

  #lands(hit: Element | null): boolean {
    return lands(this.gesture, this.#element, hit);
  }

  protected admits(event: Event): boolean {
    if (this.#state === 'refused' || this.#state === 'diverted') return this.gesture === 'hover';
    const target = targetOf(event);
    if (this.#state === 'waiting' && !this.#begins(target)) return this.gesture === 'hover';
    if (this.#clicks > 0 && !this.#element.isConnected) this.#element = follow(this.#key) ?? this.#element;
    if (PRESSES.includes(event.type)) this.#presses.push(event);
    if (event.type.startsWith('touch')) this.#touches.push(event);
    if (event.type === 'dragstart') this.#dragStart = event;
    if (event instanceof DragEvent) {
      this.#dropRefused = event.type === 'dragend' && event.dataTransfer?.dropEffect === 'none';
    }
    if (this.gesture === 'drag') return true;
    if (this.#lands(target)) this.#follow(event);
    else if (this.#isSecondHalf(event)) {
      // What has slipped under the pointer must not get the second half of a double click, or the click of a tap.
      this.#state = 'diverted';
      this.#other = target;
      return false;
    }
    // With the pointer captured by an ancestor, the element is still what lies under it.
    if (event.type === 'pointerup') this.#other = elementAt(this.point);
    return true;
  }

  /** Decides at the first event whether the gesture may reach the page. */
  #begins(target: Element | null): boolean {
    // A box that was drawn again may have another state, so a tick starts over.
    if (!this.#element.isConnected && this.gesture !== 'tick') this.#element = findAgain(this.#first) ?? this.#element;
    const isReady = this.#lands(target) && (this.gesture === 'hover' || !checkEnabled(this.#element));
    this.#state = isReady ? 'pressed' : 'refused';
    this.#other = target;
    return isReady;
  }

  #isSecondHalf({ type }: Event): boolean {
    return this.gesture === 'tap' ? type === 'mousedown' : this.#clicks > 0 && type === 'pointerdown';
  }

  #follow({ type }: Event): void {
    const { gesture } = this;
    if (type === 'click') this.#clicks++;
    if (gesture === 'tap' && type === 'pointerup') this.announce();
    if (gesture !== 'press' && gesture !== 'hover' && type !== (gesture === 'dblclick' ? gesture : 'click')) return;
    this.#state = 'done';
    this.announce();
    this.disarm();
  }

  async judge(): Promise<Verdict> {
    // The browser makes a click of a touch only after the page has let the touch pass.
    const awaitsClick = this.gesture === 'tap' && !this.#touches.some((touch) => touch.defaultPrevented);
    if (awaitsClick) await holdsWithin(TAP_CLICK_MS, () => this.#state !== 'pressed');
    const element = this.#element;
    const other = this.#other ?? elementAt(this.point);
    const cover = other ? describeCover(other, element) : 'nothing';
    const failed = (reason: string): Verdict => ({ type: 'failed', reason });
    if (this.#state === 'waiting' || this.#state === 'refused') return this.#judgeUnseen(cover);
    if (this.#state === 'diverted') {
      const half = this.gesture === 'tap' ? 'the touch' : 'the first click';
      return failed(`after ${half}, ${cover} was in its place, so the click that follows was held back`);
    }
    // A script may make an element draggable only as it is pressed.
    if (isFirefox && this.gesture === 'drag' && this.#dragStart?.defaultPrevented === false) {
      return failed('the page began HTML drag and drop, which is not supported by Firefox');
    }
    if (this.#dropRefused) return failed('it was dragged there, and the target refused the drop');
    if (this.#state === 'done' || this.gesture === 'drag' || this.gesture === 'tap') return { type: 'delivered' };
    // What the release landed on may have been drawn again since, too.
    if (!element.isConnected) return this.#judgeRemoved(other?.isConnected === false ? elementAt(this.point) : other);
    if (checkEnabled(element)) return failed('it was pressed, and was disabled before the release');
    if (this.#lands(other) || element.closest(OPENERS) || takesText(element)) return { type: 'delivered' };
    return failed(`it was pressed, but the release landed on ${cover}, so it got no click`);
  }

  /** The page has seen no press on the element, as far as we know. */
  #judgeUnseen(cover: string): Verdict {
    const disabled = this.gesture === 'hover' ? undefined : checkEnabled(this.#element);
    if (disabled) return { ...disabled, type: 'retry' };
    // The page may keep events from us with a listener of its own, but it cannot hide where the mouse is.
    if (this.#state === 'waiting' && isHovered(this.#element)) return { type: 'delivered' };
    if (this.#state === 'waiting' && this.gesture !== 'hover') {
      return { type: 'failed', reason: `the input was sent, and went to ${cover} in its place` };
    }
    return { type: 'retry', reason: `it is covered by ${cover}. Close that first`, check: 'ReceivesEvents' };
  }

  #judgeRemoved(other: Element | null): Verdict {
    const heir = follow(this.#key) ?? findAgain(this.#first);
    // An option that closes its list at the press has done its job.
    if (!heir || !reaches(heir, other) || !wasBornAfter(heir, this.#since)) return { type: 'delivered' };
    const reason = 'the page replaced it between the press and the release, so it got no click';
    return { type: this.#removedByPress || this.#clicks > 0 ? 'failed' : 'retry', reason };
  }
}
