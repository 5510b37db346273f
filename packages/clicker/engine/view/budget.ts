import { KEY_MARK } from '#injected/types.ts';
import { Failure } from '#protocol/failure.ts';
import { lineText, type PageLine } from './capture.ts';
import { tokensOf } from './tokens.ts';

/** The share of the first part that is kept for the outline, when the viewport could fill it all. */
const OUTLINE_SHARE = 0.15;
const OUTLINE_TOKENS = 700;
const GAP = '…';
const MARKED_KEYS = new RegExp(` ${KEY_MARK}[^${KEY_MARK}]*${KEY_MARK}`, 'g');

export function withoutRefs(text: string): string {
  return text.replace(MARKED_KEYS, '');
}

/** The lines of a snapshot, dealt into parts that each keep to a budget. Lines are known by their indexes. */
export class Parts {
  readonly parts: number[][] = [];
  readonly #parents: (number | undefined)[] = [];
  readonly #costs: number[];

  /** With `viewportFirst`, a page too long for one part starts with what is on the screen, and an outline. */
  constructor(
    private readonly lines: PageLine[],
    private readonly budget: number,
    private readonly viewportFirst: boolean,
  ) {
    const open: number[] = [];
    for (const [index, { depth }] of lines.entries()) {
      while (open.length > 0 && (lines[open.at(-1) ?? 0]?.depth ?? 0) >= depth) open.pop();
      this.#parents.push(open.at(-1));
      open.push(index);
    }
    this.#costs = lines.map(({ text }) => (Number.isFinite(budget) ? tokensOf(text) + 2 : 0));
  }

  /** Deals the chosen lines, in order. */
  deal(chosen: number[]): this {
    let rest = chosen;
    if (this.viewportFirst && this.#take(chosen, 0, this.budget) < chosen.length) {
      const seen = chosen.filter((index) => this.lines[index]?.seen);
      const first = new Set(seen.slice(0, this.#take(seen, 0, this.budget * (1 - OUTLINE_SHARE))));
      if (first.size > 0) this.parts.push([...first]);
      rest = chosen.filter((index) => !first.has(index));
    }
    for (let start = 0; start < rest.length || this.parts.length === 0; ) {
      const end = this.#take(rest, start, this.budget);
      this.parts.push(rest.slice(start, end));
      start = end;
    }
    return this;
  }

  /** One part's lines, each under the lines that hold it. */
  render(number: number): string[] {
    const part = this.parts[number - 1];
    if (!part) throw new Failure('invalid argument', `There is no part ${number}: the last is ${this.parts.length}.`);
    const shown = new Set<number>();
    const texts: string[] = [];
    let last = -1;
    for (const index of part.flatMap((own) => this.#withNewAncestors(own, shown))) {
      const line = this.lines[index];
      if (last >= 0 && index !== last + 1) texts.push(GAP);
      if (line) texts.push(lineText(line));
      last = index;
    }
    return texts;
  }

  /** The headings and landmarks of the later parts, as many as the first part has room for. */
  outline(): string[] {
    const spent = this.#costOf(this.parts[0] ?? [], new Set(), -1);
    const room = Math.min(OUTLINE_TOKENS, this.budget - spent);
    let entries = this.parts.slice(1).flatMap((part, offset) =>
      part.flatMap((index) => {
        const { rank, text = '' } = this.lines[index] ?? {};
        const head = withoutRefs(text).replace(/^heading: (?:link )?("(?:[^"\\]|\\.)*").*/, 'heading $1');
        return rank === undefined ? [] : { rank, text: `${head} (part ${offset + 2})` };
      }),
    );
    const cost = (): number => entries.reduce((sum, { text }) => sum + tokensOf(text) + 1, 0);
    // The least headings go first, then the landmarks, and then every second one of what is left.
    for (const rank of [6, 5, 4, 3, 0]) {
      const fewer = entries.filter((entry) => entry.rank !== rank);
      if (cost() > room && fewer.length > 2) entries = fewer;
    }
    while (entries.length > 0 && cost() > room)
      entries = entries.length > 1 ? entries.filter((_, index) => index % 2 === 0) : [];
    return entries.map(({ text }) => text);
  }

  #withNewAncestors(index: number, shown: Set<number>): number[] {
    const added: number[] = [];
    for (let line: number | undefined = index; line !== undefined && !shown.has(line); line = this.#parents[line]) {
      shown.add(line);
      added.unshift(line);
    }
    return added;
  }

  #costOf(indexes: number[], shown: Set<number>, after: number): number {
    let last = after;
    let cost = 0;
    for (const index of indexes.flatMap((own) => this.#withNewAncestors(own, shown))) {
      cost += (this.#costs[index] ?? 0) + (index === last + 1 ? 0 : 2);
      last = index;
    }
    return cost;
  }

  /** Where a part that begins at `start` ends. It holds at least one line. */
  #take(indexes: number[], start: number, budget: number): number {
    const shown = new Set<number>();
    let spent = 0;
    for (let position = start; position < indexes.length; position++) {
      spent += this.#costOf(indexes.slice(position, position + 1), shown, indexes[position - 1] ?? -1);
      if (spent > budget && position > start) return position;
    }
    return indexes.length;
  }
}
