import { KEY_MARK, type Key } from '#injected/types.ts';
import type { Params, Result } from '#protocol/table.ts';
import type { Call } from '../call.ts';
import type { Frame } from '../frame.ts';
import { fromChild } from './capture.ts';
import { asPageContent, DEFAULT_BUDGET, pageHeading, RESERVED_TOKENS, readFrom } from './snapshot.ts';
import { splitByTokens, tokensOf } from './tokens.ts';

/** Page text in which nothing reads as a ref. */
export function withoutForgedRefs(text: string): string {
  return text.toWellFormed().replace(/@(?=e\d+\b)/g, '\\u0040');
}

async function markdownOf(call: Call, frame: Frame, root: Key | null): Promise<string> {
  const pieces = (await frame.run(call, 'markdown', root)).split(KEY_MARK);
  const inside = (key: string): Promise<string | undefined> =>
    fromChild(call, frame, key.replaceAll('\\', ''), (child) => markdownOf(call, child, null));
  return (await Promise.all(pieces.map((piece, index) => (index % 2 ? inside(piece) : piece)))).join('');
}

export async function read(params: Params<'read'>, call: Call): Promise<Result<'read'>> {
  const { selector, part = 1, budget = DEFAULT_BUDGET } = params;
  const markdown = (await readFrom(call, selector, (frame, root) => markdownOf(call, frame, root))).trim();
  // A program wants the Markdown alone, and an agent must be able to tell it from our words.
  const { isAgent } = call.session.options;
  const heading = isAgent ? pageHeading(await call.tab.top.run(call, 'location')) : '';
  const whole = isAgent ? withoutForgedRefs(markdown) : markdown;
  const parts =
    budget === 0 ? [whole] : splitByTokens(whole, Math.max(budget - RESERVED_TOKENS - tokensOf(heading), 50));
  const text = parts[part - 1]?.trimEnd();
  if (text === undefined) throw call.fail('invalid argument', `there is no part ${part}: the last is ${parts.length}.`);
  const footer =
    parts.length > 1
      ? `Part ${part} of ${parts.length}.${part < parts.length ? ` For more, read part ${part + 1}.` : ''}`
      : '';
  const blocks = isAgent ? [heading, asPageContent(text), footer] : [text, footer && `\n${footer}`];
  return { text: blocks.filter(Boolean).join('\n'), parts: parts.length };
}
