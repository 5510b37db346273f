import { checkedState } from './act/controls.ts';
import { pickValue } from './act/fields.ts';
import { Guard, type Verdict } from './act/guard.ts';
import { describeCover } from './act/hits.ts';
import { KeyGuard } from './act/key-guard.ts';
import { chooseOptions } from './act/options.ts';
import { type Gesture, isHovered, lands, PointerGuard } from './act/pointer-guard.ts';
import { scrollMark, scrollTo } from './act/scrolling.ts';
import { isStable } from './act/stability.ts';
import { holdsWithin, nextFrame, nextTask } from './activity.ts';
import { agentFunctions } from './agent/functions.ts';
import { audit } from './audit/bridge.ts';
import { elementAt, isFrame, isInert, isVisible, outOfFrame } from './geometry.ts';
import { pageState, setsOut, stateAtLoad } from './loading.ts';
import { look, stopWatching, watch } from './look.ts';
import { elementOf, follow, keyOf } from './nodes.ts';
import { descendants } from './select/css.ts';
import { nearMisses } from './select/near-misses.ts';
import { exposure, takesPassword } from './trace/privacy.ts';
import { type Blocked, blocked, type Key, type Point } from './types.ts';

const STATE_CHANGE_MS = 1000;

/** A frame's document does not know that the page around it has hidden it or made it inert. */
function checkFrame(key: Key): Blocked | null {
  const frame = elementOf(key);
  if (!isVisible(frame)) return blocked('its frame is not visible', 'Visible');
  return isInert(frame) ? blocked('its frame is inert, or behind a modal dialog', 'ReceivesEvents') : null;
}

/** Carries points out of a frame. Each one that the page around it covers becomes null. */
async function throughFrame(key: Key, points: (Point | null)[]): Promise<(Point | null)[] | Blocked> {
  const frame = elementOf(key);
  const fault = checkFrame(key);
  if (fault) return fault;
  if (!(await isStable(frame))) return blocked('its frame is still moving, so it is not stable', 'Stable');
  const outer = points.map((point) => (point && outOfFrame(frame, [point])[0]) ?? null);
  const clear = outer.map((point) => (point && elementAt(point) === frame ? point : null));
  if (clear.some(Boolean)) return clear;
  const cover = outer.flatMap((point) => (point && elementAt(point)) ?? [])[0];
  const reason = cover ? `is covered by ${describeCover(cover, frame)}. Close that first` : 'is out of view';
  return blocked(`its frame ${reason}`, 'ReceivesEvents');
}

/** Arms the guard once the mouse has been seen to arrive. */
function armPointer(key: Key, gesture: Gesture, point: Point): Blocked | null {
  const element = follow(key);
  const hit = elementAt(point);
  if (!element) return blocked('the page keeps replacing it');
  if (hit && !lands(gesture, element, hit)) {
    return blocked(`it is covered by ${describeCover(hit, element)}. Close that first`, 'ReceivesEvents');
  }
  if (gesture !== 'tap' && !(hit && isHovered(hit)))
    return blocked('the pointer does not arrive at it', 'ReceivesEvents');
  new PointerGuard(element, gesture, point);
  return null;
}

async function judge(): Promise<Verdict | null> {
  const guard = Guard.current;
  try {
    return guard ? { ...(await guard.judge()), isUnheard: guard.isUnheard } : null;
  } finally {
    guard?.disarm();
  }
}

/** The state of a checkbox after a click, which a page may take a moment to show. Null if the click removed it. */
async function checkedAfterClick(key: Key, wanted: boolean, wasMixed: boolean): Promise<boolean | 'mixed' | null> {
  const state = (): boolean | 'mixed' | null => {
    const element = follow(key);
    return (element && checkedState(element)) ?? null;
  };
  await nextTask();
  await holdsWithin(STATE_CHANGE_MS, () => state() === wanted || state() === null || (wasMixed && state() !== 'mixed'));
  return state();
}

function content(): string {
  const doctype = document.doctype ? new XMLSerializer().serializeToString(document.doctype) : '';
  return doctype + (document.documentElement?.outerHTML ?? '');
}

/** All that the engine can call in a document. Arguments and results are JSON, or one node or window. */
export const functions = {
  ...agentFunctions,
  audit,
  exposure,
  takesPassword,
  look,
  watch,
  stopWatching,
  nearMisses,
  pageState,
  stateAtLoad,
  setsOut,
  content,
  nextTask,
  nextFrame,
  checkFrame,
  throughFrame,
  armPointer,
  judge,
  checkedAfterClick,
  ping: () => null,
  earlyVerdict: () => Guard.current?.early() ?? null,
  disarm: () => Guard.current?.disarm(),
  handoff: () => (Guard.current instanceof KeyGuard ? Guard.current.handoff() : undefined),
  pickValue: (key: Key, text: string) => pickValue(elementOf(key), text),
  chooseOptions: (key: Key, indexes: number[]) => chooseOptions(elementOf(key), indexes),
  scrollTo: (key: Key, position: ScrollLogicalPosition) => scrollTo(elementOf(key), position),
  scrollMark: (key: Key) => {
    const element = follow(key);
    return element ? scrollMark(element) : null;
  },
  outOfFrame: (key: Key, points: Point[]) => outOfFrame(elementOf(key), points),
  visibleFrames: () =>
    descendants(document)
      .filter((element) => isFrame(element) && isVisible(element))
      .map((frame) => keyOf(frame)),
  viewport: () => ({ x: scrollX, y: scrollY, width: innerWidth, height: innerHeight }),
  location: () => ({ url: location.href, title: document.title }),
  isVisible: (key: Key) => isVisible(elementOf(key)),
  node: elementOf,
  windowOf: (key: Key) => {
    const frame = follow(key);
    return frame && isFrame(frame) ? frame.contentWindow : null;
  },
};

export type Functions = typeof functions;
