import { quotePage } from '#injected/agent/lines.ts';
import { KEY_MARK, type Key } from '#injected/types.ts';
import type { Params, Result } from '#protocol/table.ts';
import { clip, quote } from '#protocol/text.ts';
import type { Call } from '../call.ts';
import { acrossNavigations, type Frame } from '../frame.ts';
import { ask } from '../locate.ts';
import { whenReadable } from '../navigation/settle.ts';
import { Parts, withoutRefs } from './budget.ts';
import { captureView, type PageLine, type View } from './capture.ts';
import { tokensOf } from './tokens.ts';

export const DEFAULT_BUDGET = 4000;
/** For the marks around page content, the last line, and whatever a door adds. */
export const RESERVED_TOKENS = 130;

export function pageHeading({ title, url }: { title: string; url: string }): string {
  return `Page ${quotePage(title, 120)} ${clip(url, 200)}`;
}

/** Sets a page's text apart. The page cannot close the mark, since nothing like the mark survives inside it. */
export function asPageContent(text: string): string {
  return `<page-content>\n${text.replace(/<(?=\s*\/?\s*page-content)/gi, '\\u003c')}\n</page-content>`;
}

/** The lines that hold all the words, with what is inside them and the neighbour that explains them. */
function matching(lines: PageLine[], query: string): number[] {
  const words = query
    .toLowerCase()
    .split(/\s+/)
    .map((word) => quotePage(word).slice(1, -1));
  const isControl = (index: number): boolean => lines[index]?.text.includes(KEY_MARK) ?? false;
  const isText = (index: number): boolean => /^("|heading)/.test(lines[index]?.text ?? '');
  const chosen = new Set<number>();
  for (const [index, { text, depth }] of lines.entries()) {
    const plain = withoutRefs(text).toLowerCase();
    if (!words.every((word) => plain.includes(word))) continue;
    if (isControl(index) && isText(index - 1) && !/^(row|item)/.test(text)) chosen.add(index - 1);
    const wasInside = chosen.has(index + 1);
    chosen.add(index);
    if (isText(index) && isControl(index + 1)) chosen.add(index + 1);
    for (let inner = index + 1; !wasInside && (lines[inner]?.depth ?? 0) > depth; inner++) chosen.add(inner);
  }
  return [...chosen].sort((a, b) => a - b);
}

interface Choice {
  query?: string;
  part?: number;
  budget?: number;
}

/** A view as text within a budget, with the way to all that it leaves out. */
export function renderView(
  view: View,
  { query, part = 1, budget = DEFAULT_BUDGET }: Choice,
  heading: string,
): Result<'snapshot'> {
  const { lines } = view;
  const room = budget === 0 ? Number.POSITIVE_INFINITY : budget - RESERVED_TOKENS - tokensOf(heading);
  const chosen = query === undefined ? [...lines.keys()] : matching(lines, query);
  const dealt = new Parts(lines, room, query === undefined).deal(chosen);
  const parts = dealt.parts.length;
  const shown = dealt.render(part);
  if (chosen.length === 0) {
    return {
      text: `${heading}\n${query === undefined ? 'Nothing is visible.' : `No line has ${quote(query)}.`}`.trim(),
      parts,
    };
  }
  const outline = part === 1 && query === undefined ? dealt.outline() : [];
  const body = asPageContent(
    [...shown, ...(outline.length > 0 ? ['(outline of the rest)', ...outline] : [])].join('\n'),
  );
  const left = chosen.length - (dealt.parts[part - 1]?.length ?? 0);
  const next = part < parts ? `part ${part + 1}` : 'another part';
  const footer =
    parts > 1
      ? `Part ${part} of ${parts}; ${left} lines left out. For more, snapshot with ${next}, a query or a selector, or scroll.`
      : '';
  return { text: [heading, body, footer].filter(Boolean).join('\n'), parts };
}

/** Runs a read on the page, or on the element of a selector. */
export function readFrom<T>(
  call: Call,
  selector: string | undefined,
  read: (frame: Frame, root: Key | null) => Promise<T>,
): Promise<T> {
  return acrossNavigations(call, async () => {
    await whenReadable(call);
    if (selector === undefined) return read(call.tab.top, null);
    const { value, frame } = await ask(call, selector, 'key', null);
    return read(frame, value);
  });
}

export async function snapshot({ selector, ...choice }: Params<'snapshot'>, call: Call): Promise<Result<'snapshot'>> {
  const view = await readFrom(call, selector, (frame, root) => captureView(call, frame, root, null));
  return renderView(view, choice, pageHeading(view));
}
