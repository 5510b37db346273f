import { setImmediate } from 'node:timers/promises';
import type { Verdict } from '#injected/act/guard.ts';
import type { ProbeName, ProbeValue } from '#injected/probes.ts';
import { type Blocked, blocked, isBlocked } from '#injected/types.ts';
import { hasCode } from '#protocol/failure.ts';
import { clip } from '#protocol/text.ts';
import type { Call } from '../call.ts';
import { DocumentGone, type Frame } from '../frame.ts';
import { locate, type Target } from '../locate.ts';
import { newsOfDeparture, settle, unlessLeft } from '../navigation/settle.ts';

export interface Acted {
  url: string;
  loading?: boolean;
}

/** What an action did, and in which frame. */
export interface Done<Extra> {
  frame: Frame;
  extra?: Extra;
}

function startsOf({ tab }: Call): Map<string, number> {
  return new Map([...tab.frames].map(([context, { starts }]) => [context, starts]));
}

/** The frame and those around it that have begun to navigate since `before`, outermost first. */
function navigating(frame: Frame, before: Map<string, number>): Frame[] {
  const outer = frame.owner ? navigating(frame.owner.frame, before) : [];
  const starts = frame.tab.frames.get(frame.context)?.starts ?? 0;
  return starts > (before.get(frame.context) ?? starts) ? [...outer, frame] : outer;
}

const startsAtInput = new WeakMap<Call, Map<string, number>>();

/** Marks the point of no return: what follows reaches the page. */
export function beginInput(call: Call): void {
  call.sent = true;
  if (!startsAtInput.has(call)) startsAtInput.set(call, startsOf(call));
}

function navigatingSinceInput(call: Call, frame: Frame): Frame[] {
  return navigating(frame, startsAtInput.get(call) ?? new Map());
}

/** Lets a step go unanswered if the action has made its page navigate away. */
export function unlessNavigated<T>(call: Call, frame: Frame, step: Promise<T>): Promise<T | undefined> {
  return unlessLeft(call, step, () => navigatingSinceInput(call, frame).length > 0).catch((error: unknown) => {
    if (error instanceof DocumentGone) return undefined;
    throw error;
  });
}

/** Runs an action, and then waits for the page that it opens, so that the next call sees that page. */
export async function perform<Extra extends object>(
  call: Call,
  act: () => Promise<Done<Extra>>,
): Promise<Acted & Partial<Extra>> {
  const { loading } = call.tab;
  let done: Done<Extra> | undefined;
  const result = (more?: Partial<Acted>): Acted & Partial<Extra> =>
    Object.assign<Acted, Partial<Extra>>({ url: loading.url, ...more }, done?.extra ?? {});
  try {
    done = await act();
    if (!call.sent) return result();
    // A form is submitted in a task of its own, after the click's handlers.
    const { frame } = done;
    if (await unlessNavigated(call, frame, frame.run(call, 'setsOut'))) {
      await newsOfDeparture(call, () => navigatingSinceInput(call, frame).length > 0);
    }
    await frame.whenBegun(call);
    const [outermost] = navigatingSinceInput(call, frame);
    if (outermost) await settle(call, outermost, 'domcontentloaded');
    return result();
  } catch (error) {
    // The action opened a dialog that is held for a later call, or it closed its own page.
    if (call.sent && hasCode(error, 'unexpected alert open')) return result();
    if (done && hasCode(error, 'no such frame') && !call.session.browser.gone.aborted) return result();
    if (done && hasCode(error, 'timeout')) return result({ loading: true });
    throw error;
  }
}

/** Finds an element, waits until it is ready, and acts on it, once. */
export function actOn<Name extends ProbeName, Extra extends object>(
  call: Call,
  target: Omit<Target<Name>, 'acts'>,
  act: (value: ProbeValue<Name>, frame: Frame) => Promise<Extra | Blocked | undefined>,
): Promise<Acted & Partial<Extra>> {
  return perform(call, () => attemptOn(call, target, act));
}

export function attemptOn<Name extends ProbeName, Extra extends object>(
  call: Call,
  target: Omit<Target<Name>, 'acts'>,
  act: (value: ProbeValue<Name>, frame: Frame) => Promise<Extra | Blocked | undefined>,
): Promise<Done<Extra>> {
  return locate<Name, Done<Extra>>(call, { ...target, acts: true }, async (value, frame) => {
    let isDone = false;
    try {
      const extra = await act(value, frame);
      if (isBlocked(extra)) return extra;
      isDone = true;
      return { frame, extra };
    } finally {
      // A guard that stayed armed would swallow the next input.
      if (!isDone) frame.send('disarm').catch(() => {});
    }
  });
}

/**
 * Sends input that the frame's guard is watching, and learns what became of it.
 *
 * 1. The guard's early verdict is asked for first. It comes as the deciding event is dispatched, so it is ours even
 *    if the page's handler then navigates or closes the page.
 * 2. The input is sent.
 * 3. The guard judges with all the events seen, unless the early verdict is enough.
 */
export async function deliver(
  call: Call,
  frame: Frame,
  send: () => Promise<void>,
  { isEarlyEnough }: { isEarlyEnough: boolean },
): Promise<{ value?: string } | Blocked> {
  let verdict: Verdict | null | undefined;
  const early = frame.send('earlyVerdict').then(
    (answer) => {
      verdict = answer;
      return answer;
    },
    () => null,
  );
  // On a busy page input overtakes scripts. Those keep their own order, so this answer proves that the question is in.
  await frame.run(call, 'ping');
  const wasSent = call.sent;
  beginInput(call);
  try {
    await call.finish(send());
    // The early verdict mostly comes in the same read as the answer to the input, and only needs handing over.
    if (isEarlyEnough && !verdict) await setImmediate();
    if (!(verdict && isEarlyEnough)) {
      verdict = (await unlessNavigated(call, frame, frame.run(call, 'judge'))) ?? (await call.finish(early));
    }
  } catch (error) {
    // A page that closes or navigates does not acknowledge its last input, and a busy one does so late.
    if (!verdict || hasCode(error, 'browser crashed', 'page crashed', 'action failed')) throw error;
    if (hasCode(error, 'timeout') && !isEarlyEnough) throw error;
    frame.send('disarm').catch(() => {});
  }
  if (!verdict)
    throw call.fail('action failed', 'the page navigated away as the input was sent, so it may not have arrived.');
  if (verdict.isUnheard && call.tab.appLink) {
    const prompt = `The browser is asking whether to open ${clip(call.tab.appLink, 100)} in another program.`;
    throw call.fail('action failed', `the tab takes no input. ${prompt} Answer that in its window, or use a new tab.`);
  }
  if (verdict.type === 'failed') throw call.fail('action failed', `${verdict.reason}.`);
  if (verdict.type === 'delivered') return { value: verdict.value };
  call.sent = wasSent;
  if (!wasSent) startsAtInput.delete(call);
  return blocked(verdict.reason, verdict.check);
}
