import type { State } from '#injected/readings.ts';
import type { Params, Result } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import type { Json } from '#protocol/values.ts';
import type { Call } from './call.ts';
import { runScript } from './evaluate.ts';
import { acrossNavigations, type Frame } from './frame.ts';
import type { Handlers } from './handler.ts';
import { locate } from './locate.ts';
import { settle, whenReadable } from './navigation/settle.ts';
import { urlMatcher } from './url-pattern.ts';

function isAbsence(state: State): boolean {
  return state === 'hidden' || state === 'detached';
}

async function waitForElement(call: Call, selector: string, state: State, text: string | undefined): Promise<void> {
  call.goal = `see ${quote(selector, 200)} ${text === undefined ? state : `${isAbsence(state) ? 'without' : 'with'} the text ${quote(text)}`}`;
  const target = { selector, probe: 'awaitState', argument: { state, text } } as const;
  await locate(call, target, () => true, isAbsence(state) ? () => true : undefined);
}

async function showsText(call: Call, frame: Frame, text: string): Promise<boolean> {
  const outcome = await frame.run(call, 'look', {
    parts: [{ kind: 'css', css: 'body' }],
    probe: 'awaitState',
    argument: { state: 'attached', text },
    strict: false,
  });
  if (outcome.type === 'done') return true;
  for (const key of call.tab.frames.size > 1 ? await frame.run(call, 'visibleFrames') : []) {
    const child = await frame.child(call, key);
    if (child && (await showsText(call, child, text))) return true;
  }
  return false;
}

/** Tests a condition that no event announces, whenever the page changes or is drawn. */
async function untilPageSays(call: Call, reason: string, holds: () => Promise<boolean>): Promise<void> {
  const { top } = call.tab;
  await acrossNavigations(call, async () => {
    for (;;) {
      const start = performance.now();
      if (await holds()) return;
      call.note(reason);
      // On a huge page a test is costly, and the page must still get most of the time.
      await call.wait(Promise.all([top.send('nextFrame', true), Bun.sleep(Math.min(performance.now() - start, 200))]));
    }
  });
}

function waitForText(call: Call, text: string, state: State): Promise<void> {
  const isWanted = !isAbsence(state);
  call.goal = `see the text ${quote(text)}${isWanted ? '' : ' go'}`;
  const reason = isWanted ? 'the page does not show it.' : 'it is still there.';
  return untilPageSays(call, reason, async () => (await showsText(call, call.tab.top, text)) === isWanted);
}

function waitForFunction(call: Call, script: string, args: Json[] | undefined): Promise<void> {
  call.goal = `see ${quote(script)} hold`;
  const test = async (): Promise<boolean> =>
    (await call.finish(runScript(call.tab.top, { script, args, asTest: true }))) === true;
  return untilPageSays(call, 'it never gave a truthy value.', test);
}

async function waitForUrl(call: Call, pattern: string): Promise<void> {
  const { tab } = call;
  const fits = urlMatcher(pattern);
  call.goal = `reach the URL ${quote(pattern, 200)}`;
  await tab.until(call, () => {
    if (fits(tab.loading.url)) return true;
    call.note(`the page is at ${tab.loading.url}.`);
    return false;
  });
  await whenReadable(call);
}

async function waitFor(params: Params<'waitFor'>, call: Call): Promise<Result<'waitFor'>> {
  const { selector, state = 'visible', text, url, fn, args, loadState } = params;
  if ([selector, text, url, fn, loadState].every((condition) => condition === undefined)) {
    call.goal = 'wait';
    throw call.fail('invalid argument', 'give a selector, text, url, fn or loadState to wait for.');
  }
  const conditions: (() => Promise<void>)[] = [];
  if (url !== undefined) conditions.push(() => waitForUrl(call, url));
  if (selector !== undefined) conditions.push(() => waitForElement(call, selector, state, text));
  else if (text !== undefined) conditions.push(() => waitForText(call, text, state));
  if (fn !== undefined) conditions.push(() => waitForFunction(call, fn, args));
  if (loadState !== undefined) {
    if (url !== undefined) await waitForUrl(call, url);
    call.goal = `reach ${loadState}`;
    await settle(call, call.tab.top, loadState);
  }
  // The page may change between two tests, so all the others must hold both before and after one of them.
  // Each makes a note when it has to wait, and then the count begins again.
  const needed = conditions.length * 2 - 1;
  for (let held = 0; held < needed; ) {
    for (const condition of conditions) {
      const { noted } = call;
      if (held >= needed) break;
      await condition();
      held = call.noted === noted ? held + 1 : 1;
    }
  }
  return {};
}

export const waiting = { waitFor } satisfies Partial<Handlers>;
