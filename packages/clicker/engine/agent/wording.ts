import { quotePage } from '#injected/agent/lines.ts';
import type { Command } from '#protocol/command.ts';
import { type CommandName, commands, showResult } from '#protocol/table.ts';
import type { Dialog } from '../dialogs.ts';
import { withoutForgedRefs } from '../view/read.ts';
import { asPageContent, DEFAULT_BUDGET, RESERVED_TOKENS } from '../view/snapshot.ts';
import { splitByTokens } from '../view/tokens.ts';

/** Who reads a reply. A shell may pipe a result on, so it gets that bare and whole. A model gets it marked and bounded. */
export type Reader = 'shell' | 'model';

function bounded(text: string): string {
  const budget = DEFAULT_BUDGET - RESERVED_TOKENS;
  // No token stands for more characters than this, on average, so the rest need not be counted.
  const [first = ''] = splitByTokens(withoutForgedRefs(text.slice(0, budget * 10)), budget);
  const isCut = first.length < withoutForgedRefs(text).length;
  return (
    asPageContent(first) +
    (isCut ? `\nCut after ${first.length} of ${text.length} characters. Ask for less, or use read.` : '')
  );
}

/** A command's own result in words. */
export function wordResult(name: CommandName, result: object, reader: Reader): string {
  const declared: Command = commands[name];
  const text = showResult(name, result);
  if (declared.givesPageText)
    return reader === 'model' && !/^(undefined|null|true|false|[\d.-]+)$/.test(text) ? bounded(text) : text;
  const entered =
    'value' in result && (name === 'type' || name === 'fill') && typeof result.value === 'string'
      ? result.value
      : undefined;
  if (entered !== undefined && reader === 'model') return `The field holds ${quotePage(entered, 200)}`;
  // A model learns of a new URL from the effects, and an old one would only cost it tokens.
  return reader === 'model' && 'url' in result && text === result.url ? '' : text;
}

/** A page's exception may hold any text, and must not be able to add lines of its own. */
export function wordFailure(code: string, message: string, reader: Reader): string {
  return code === 'javascript error' && reader === 'model' ? `The script failed: ${quotePage(message, 1000)}` : message;
}

export function wordDialog({ type, message, defaultValue }: Dialog): string {
  const question =
    type === 'beforeunload'
      ? 'The page asks whether to leave it'
      : `A dialog is open: ${type} ${quotePage(message, 500)}`;
  return `${question}${defaultValue ? ` (default ${quotePage(defaultValue, 100)})` : ''}. Answer it first, with dialog.`;
}
