import { quote, squash } from '#protocol/text.ts';
import { nextFrame, sleep } from './activity.ts';
import { flatAncestor } from './aria/flat-tree.ts';
import { introduce } from './describe.ts';
import { isVisible } from './geometry.ts';
import { takeFollowed } from './nodes.ts';
import { type ProbeName, probes } from './probes.ts';
import { rememberSelector } from './select/again.ts';
import { select } from './select/chain.ts';
import { allText } from './text.ts';
import { isBlocked, type Outcome, type Part } from './types.ts';

export interface Request {
  parts: Part[];
  probe: ProbeName;
  argument: unknown;
  /** Whether a tie between visible elements is an error. */
  strict: boolean;
}

type Probe = (first: Element, argument: never, isFinal: boolean, all: Element[]) => unknown;

const CHOICES_SHOWN = 8;
const cancelled = new Set<number>();

function choiceOf(element: Element): string {
  const own = squash(allText(element));
  const around = flatAncestor(element, (above) => squash(allText(above)) !== own);
  return introduce(element) + (around && around !== document.body ? ` in ${quote(squash(allText(around)), 50)}` : '');
}

/** Finds the element and probes it, once. */
export async function look({ parts, probe, argument, strict }: Request, isFinal = true): Promise<Outcome<unknown>> {
  const matches = select(parts);
  if (matches.type === 'missing') return { type: 'missing' };
  if (matches.type !== 'found') return matches;
  const { elements } = matches;
  const [first] = parts;
  const last = parts.at(-1);
  const tied = strict && last?.kind === 'semantic' && elements.length > 1 ? elements.filter(isVisible) : [];
  if (tied.length > 1) {
    return { type: 'ambiguous', count: tied.length, choices: tied.slice(0, CHOICES_SHOWN).map(choiceOf) };
  }
  rememberSelector(elements[0], parts);
  const run: Probe = probes[probe];
  const value = await run(elements[0], argument as never, isFinal, elements);
  // The node was replaced while a frame went by, and the next look finds the new one.
  if (isBlocked(value))
    return elements[0].isConnected ? value : { type: 'blocked', reason: 'the page keeps replacing it' };
  return { type: 'done', value, followed: isFinal && first?.kind === 'key' && takeFollowed(first.key) };
}

/** Resolves when a look would give something else than `known`. It wakes at each mutation and each frame. */
export async function watch(request: Request, known: Outcome<unknown>, id: number): Promise<void> {
  const summary = (outcome: Outcome<unknown>): string => (outcome.type === 'blocked' ? outcome.reason : outcome.type);
  while (!cancelled.delete(id)) {
    await nextFrame(true);
    const start = performance.now();
    const outcome = await look(request, false);
    if (summary(outcome) !== summary(known)) return;
    if (outcome.type === 'frames' && known.type === 'frames' && `${outcome.frames}` !== `${known.frames}`) return;
    // On a huge page a look is costly, and the page must still get most of the time.
    const cost = performance.now() - start;
    if (cost > 4 && outcome.type !== 'blocked') await sleep(Math.min(cost * 2, 200));
  }
}

export function stopWatching(id: number): void {
  cancelled.add(id);
}
