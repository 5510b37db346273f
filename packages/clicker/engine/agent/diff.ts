import { quotePage } from '#injected/agent/lines.ts';
import { KEY_MARK } from '#injected/types.ts';
import { withoutRefs } from '../view/budget.ts';
import { lineText, type PageLine } from '../view/capture.ts';
import { tokensOf } from '../view/tokens.ts';

const REMOVED_SHOWN = 3;
const FEED_LINES_SHOWN = 2;
const CLOCK = /^"[^"]{0,40}(\d:\d\d:\d\d|\b1\d{12}\b)[^"]{0,40}"$/;
const QUOTED = /"(?:[^"\\]|\\.)*"/g;

export interface Changes {
  added: PageLine[];
  removed: PageLine[];
  /** The lines are the same, and these are the ones whose place has changed. */
  moved: PageLine[];
  /** How many lines changed by themselves, and are left out. */
  restless: number;
}

/** The lines of `lines` that `others` lacks, counting repeats. */
function lacking(lines: PageLine[], others: PageLine[]): PageLine[] {
  const counts = new Map<string, number>();
  for (const { text } of others) counts.set(text, (counts.get(text) ?? 0) + 1);
  return lines.filter(({ text }) => {
    const count = counts.get(text) ?? 0;
    counts.set(text, count - 1);
    return count <= 0;
  });
}

export function compare(linesBefore: PageLine[], linesAfter: PageLine[]): Changes {
  // Lines in parentheses are our own remarks.
  const [before = [], after = []] = [linesBefore, linesAfter].map((lines) =>
    lines.filter(({ text }) => text[0] !== '('),
  );
  let start = 0;
  let end = 0;
  const shared = Math.min(before.length, after.length);
  while (start < shared && before[start]?.text === after[start]?.text) start++;
  while (end < shared - start && before.at(-1 - end)?.text === after.at(-1 - end)?.text) end++;
  const [old, fresh] = [before.slice(start, before.length - end), after.slice(start, after.length - end)];
  const [added, removed] = [lacking(fresh, old), lacking(old, fresh)];

  const masked = ({ text }: PageLine): string => withoutRefs(text).replace(/\d+/g, '0');
  // A page that has only just loaded has not shown yet what ticks in it. Beside other changes, a clock is known by its look.
  const shapes = new Set(removed.map(masked));
  const clocks = new Set(added.filter((line) => CLOCK.test(line.text) && shapes.has(masked(line))));
  if (clocks.size === added.length && removed.length === added.length) clocks.clear();
  // A little change within a list that reloads by itself may well be the action's.
  const isFeedShown = added.filter(({ restless }) => restless === 'feed').length <= FEED_LINES_SHOWN;
  const counts = (line: PageLine): boolean =>
    !clocks.has(line) && (!line.restless || (line.restless === 'feed' && isFeedShown));
  const ticking = new Set(added.filter((line) => !counts(line)).map(masked));
  const changes = {
    added: added.filter(counts),
    removed: removed.filter((line) => counts(line) && !ticking.has(masked(line))),
  };

  const [gone, come] = [new Set(removed), new Set(added)];
  const kept = old.filter((line) => !gone.has(line));
  const stayed = fresh.filter((line) => !come.has(line));
  const hasMoved = stayed.map((line, index) => !line.restless && line.text !== kept[index]?.text);
  // A line that happens to keep its place is still part of the new order.
  const moved = stayed.slice(hasMoved.indexOf(true), hasMoved.lastIndexOf(true) + 1);
  const isReordered = changes.added.length + changes.removed.length < hasMoved.filter(Boolean).length;
  return { ...changes, moved: isReordered ? moved : [], restless: added.length - changes.added.length };
}

function firstKey({ text }: PageLine): string | undefined {
  return text.split(KEY_MARK)[1];
}

/** A line with each long text cut down to the stretch where it differs from the other line. */
function shortened(text: string, other: string | undefined, length: number): string {
  const others = other?.match(QUOTED) ?? [];
  let count = 0;
  return text.replace(QUOTED, (quoted) => {
    const words: string = JSON.parse(quoted);
    const otherWords: string = JSON.parse(others[count++] ?? '""');
    if (words.length <= length) return quoted;
    let same = 0;
    while (same < words.length && words[same] === otherWords[same]) same++;
    if (same === words.length && same === otherWords.length) return quotePage(words, 30);
    const from = Math.max(0, Math.min(same - 20, words.length - length));
    return quotePage((from > 0 ? '…' : '') + words.slice(from).replace(/^[\udc00-\udfff]/, ''), length);
  });
}

/** Lines behind a sign, within a budget. What is on the screen goes first. */
export function listLines(lines: PageLine[], sign: string, budget: number): string[] {
  const chosen = new Set<PageLine>();
  let spent = 0;
  for (const line of [...lines.filter(({ seen }) => seen), ...lines.filter(({ seen }) => !seen)]) {
    spent += tokensOf(line.text) + 3;
    if (spent > budget && chosen.size > 0) break;
    chosen.add(line);
  }
  const shown = lines.filter((line) => chosen.has(line));
  const open: number[] = [];
  const texts = shown.map((line, position) => {
    // Only an unbroken run of lines shows what holds what.
    if (line.index !== (shown[position - 1]?.index ?? 0) + 1) open.length = 0;
    while ((open.at(-1) ?? -1) >= line.depth) open.pop();
    const text = sign + lineText(line, open.length);
    open.push(line.depth);
    return text;
  });
  return lines.length > shown.length
    ? [...texts, `(and ${lines.length - shown.length} more lines: take a snapshot)`]
    : texts;
}

export function describeChanges({ added, removed, moved }: Changes, budget: number): string[] {
  // A control that is still there is shown only as it is now.
  const present = new Set(added.map(firstKey));
  const gone = removed.filter((line) => firstKey(line) === undefined || !present.has(firstKey(line)));
  const isPair = added.length === 1 && removed.length === 1;
  const shown = gone.slice(0, gone.length > REMOVED_SHOWN ? REMOVED_SHOWN - 1 : REMOVED_SHOWN);
  const fresh = isPair ? added.map((line) => ({ ...line, text: shortened(line.text, removed[0]?.text, 120) })) : added;
  return [
    ...shown.map(({ text }) => `- ${shortened(withoutRefs(text), isPair ? added[0]?.text : undefined, 50)}`),
    ...(gone.length > shown.length ? [`- (and ${gone.length - shown.length} more lines)`] : []),
    ...listLines(fresh, '+ ', budget),
    ...(moved.length > 0 ? ['In a new order:', ...listLines(moved, '', budget / 2)] : []),
  ];
}
