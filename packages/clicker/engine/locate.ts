import type { Request } from '#injected/look.ts';
import type { ProbeArgument, ProbeName, ProbeValue } from '#injected/probes.ts';
import type { Info } from '#injected/readings.ts';
import { type Blocked, isBlocked, type Outcome, type Part } from '#injected/types.ts';
import { type Failure, hasCode } from '#protocol/failure.ts';
import { parseSelector } from '#protocol/selector.ts';
import type { Call } from './call.ts';
import { acrossNavigations, afterDocumentGone, DocumentGone, type Frame } from './frame.ts';

const FRAMES_TRIED = 10;
let watches = 0;

export interface Target<Name extends ProbeName> {
  selector: string;
  probe: Name;
  argument: ProbeArgument<Name>;
  /** It is for an action, which takes its turn at the page's input, and at an agent's doors refuses a tie. */
  acts?: boolean;
}

/** One look into one document. */
interface Look {
  frame: Frame;
  request: Request;
  outcome: Outcome<unknown>;
}

function staleRef(call: Call, selector: string): Failure {
  const [ref] = selector.trim().split(/\s|>/);
  return call.fail(
    'stale element reference',
    `${ref} is stale: its element is gone, and nothing plainly took its place. Take a new snapshot, or find it again.`,
  );
}

/** Where a selector's search begins. Undefined for a ref whose document is gone. */
function startOf(call: Call, selector: string): { frame: Frame; parts: Part[] } | undefined {
  const { refs } = call.session;
  let frame = call.tab.top;
  const parts: Part[] = [];
  for (const part of parseSelector(selector)) {
    if (part.kind !== 'ref') {
      parts.push(part);
      continue;
    }
    if (!refs.wasGiven(part.ref)) {
      throw call.fail('stale element reference', `there is no ref @e${part.ref}. Refs come from a snapshot or a find.`);
    }
    const node = refs.nodeOf(part.ref);
    if (!node) return undefined;
    if (node.frame.tab !== call.tab) {
      throw call.fail('stale element reference', `@e${part.ref} is in another tab, at ${node.frame.tab.loading.url}.`);
    }
    frame = node.frame;
    parts.push({ kind: 'key', key: node.key });
  }
  return { frame, parts };
}

/** Follows a selector through frames. The last look is the one that counts, and all of them are worth watching. */
async function search(call: Call, frame: Frame, request: Request, isThorough = false): Promise<[...Look[], Look]> {
  const outcome = await frame.run(call, 'look', request);
  const look = { frame, request, outcome };
  const looks: Look[] = [look];
  if (outcome.type !== 'frames') return [look];
  for (const key of outcome.frames) {
    const child = await frame.child(call, key);
    if (!child) throw new DocumentGone('the frame has no document');
    looks.push(...(await search(call, child, { ...request, parts: outcome.parts }, isThorough)));
    if (!isThorough && looks.at(-1)?.outcome.type !== 'missing') break;
  }
  return [...looks.slice(0, -1), looks.at(-1) ?? look];
}

/** Resolves when one of the documents would answer otherwise, or is gone. */
async function watch(call: Call, looks: Look[]): Promise<void> {
  const running = new Map<number, Frame>();
  const changes = looks.map(async ({ frame, request, outcome }) => {
    const id = ++watches;
    running.set(id, frame);
    await frame.send('watch', request, outcome, id).catch(() => {});
    running.delete(id);
  });
  try {
    await call.wait(Promise.race(changes));
  } finally {
    for (const [id, frame] of running) frame.send('stopWatching', id).catch(() => {});
  }
}

async function explainMissing(call: Call, selector: string, { frame, request }: Look): Promise<string> {
  const { refs } = call.session;
  for (const key of (await frame.run(call, 'visibleFrames')).slice(0, FRAMES_TRIED)) {
    const child = await frame.child(call, key);
    const inside = await child?.run(call, 'look', { ...request, probe: 'isVisible', argument: null, strict: false });
    if (inside?.type === 'done' && !frame.owner) {
      return `It matches inside a frame: use ${refs.refFor(frame, key)} >> ${selector}`;
    }
  }
  return refs.fillIn(frame, await frame.run(call, 'nearMisses', request.parts));
}

function reasonOf({ reason, check }: Blocked): string {
  return `${reason}.${check ? ` Failed check: ${check}.` : ''}`;
}

/**
 * Waits until a selector matches and its probe has a value, and hands that to `use`. If `use` answers that it is
 * blocked, and so has done nothing, the wait goes on. With `ifAbsent`, a selector that matches nothing ends the wait.
 */
export async function locate<Name extends ProbeName, T>(
  call: Call,
  { selector, probe, argument, acts = false }: Target<Name>,
  use: (value: ProbeValue<Name>, frame: Frame) => T | Blocked | Promise<T | Blocked>,
  ifAbsent?: () => T,
): Promise<T> {
  const strict = acts && call.session.options.isAgent === true;
  let missing: Look | undefined;
  let hasMatched = false;

  const attempt = async (): Promise<{ result: T } | Look[]> => {
    const start = startOf(call, selector);
    const looks = start ? await search(call, start.frame, { parts: start.parts, probe, argument, strict }) : [];
    const last = looks.at(-1);
    const outcome = last?.outcome ?? { type: 'stale' };
    if (ifAbsent && (outcome.type === 'stale' || outcome.type === 'missing')) return { result: ifAbsent() };
    if (!last || outcome.type === 'stale') throw staleRef(call, selector);
    if (outcome.type === 'ambiguous') {
      const choices = call.session.refs.fillIn(last.frame, outcome.choices.join('\n'));
      const more = outcome.count > outcome.choices.length ? '\n…' : '';
      throw call.fail(
        'ambiguous selector',
        `it fits ${outcome.count} elements. Use the ref of one:\n${choices}${more}`,
      );
    }
    missing = outcome.type === 'done' || outcome.type === 'blocked' ? undefined : last;
    hasMatched ||= !missing;
    if (outcome.type === 'done') {
      if (outcome.followed) call.notes.push(`${selector} was drawn again, and the ref followed it.`);
      const result = await use(outcome.value as ProbeValue<Name>, last.frame);
      if (!isBlocked(result)) return { result };
      last.outcome = result;
    }
    call.note(last.outcome.type === 'blocked' ? reasonOf(last.outcome) : 'nothing matches it.');
    return looks;
  };

  try {
    for (;;) {
      try {
        const outcome = await (acts ? call.tab.withInput(call, attempt) : attempt());
        if ('result' in outcome) return outcome.result;
        await watch(call, outcome);
      } catch (error) {
        if (!(error instanceof DocumentGone) || call.sent) throw error;
        await afterDocumentGone(call);
      }
    }
  } catch (error) {
    if (!hasCode(error, 'timeout') || !missing) throw error;
    const obstacle = call.tab.obstacle();
    const hint = obstacle ? `Also, ${obstacle}` : await explainMissing(call, selector, missing).catch(() => '');
    const reason = hasMatched ? 'it was there, and is gone now.' : 'nothing matches it.';
    throw call.timedOut(hasMatched ? 'timeout' : 'no such element', `${reason} ${hint}`.trim());
  }
}

/** The matches that there are now, in every frame that the selector enters. */
export function matchesNow(call: Call, selector: string): Promise<{ info: Info; frame: Frame }[]> {
  return acrossNavigations(call, async () => {
    const start = startOf(call, selector);
    if (!start) return [];
    const request = { parts: start.parts, probe: 'infoOfAll', argument: null, strict: false } as const;
    return (await search(call, start.frame, request, true)).flatMap(({ frame, outcome }) =>
      outcome.type === 'done' ? (outcome.value as ProbeValue<'infoOfAll'>).map((info) => ({ info, frame })) : [],
    );
  });
}

/** Waits for an element, and gives what a probe says of it. */
export function ask<Name extends ProbeName>(
  call: Call,
  selector: string,
  probe: Name,
  argument: ProbeArgument<Name>,
): Promise<{ value: ProbeValue<Name>; frame: Frame }> {
  return locate(call, { selector, probe, argument }, (value, frame) => ({ value, frame }));
}
