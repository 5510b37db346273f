import { UsageError } from '../output.ts';

/** One piece of a word: a quoted run, an escaped quote or space, or any single character. */
const PIECE = /'[^']*'|"(?:[^"\\]|\\.)*"|\\['" ]|./gsu;
const OPERATOR = /^(&&?|\|\|?|;|>>?|<|\\)$/;
const ADVICE = 'Put the whole argument in straight quotes.';

function unquoted(piece: string): string {
  const inner = piece.slice(1, -1);
  return piece.startsWith('"') ? inner.replace(/\\(["\\$`])/g, '$1') : inner;
}

/** Refuses what a shell would take one way and a person may have meant in another. It quotes none of the text. */
function checkPiece(piece: string, before: string | undefined, isInBrackets: boolean): void {
  if (piece === '"' || piece === "'") throw new UsageError(`a ${piece} is not closed. ${ADVICE}`);
  if (/^[“”„‘’«]$/.test(piece) && (before === undefined || before === '=')) {
    throw new UsageError(`an argument begins with the typographic quote ${piece}. ${ADVICE}`);
  }
  if (/^[^\S \t]$/.test(piece)) throw new UsageError(`a special space may or may not end an argument. ${ADVICE}`);
  if (isInBrackets || !/^['"]/.test(piece) || before === undefined) return;
  if (/^[\p{L}\p{N}]$/u.test(before) || before[0] === piece[0]) {
    throw new UsageError(`a ${piece[0]} inside a word may or may not be part of the text. ${ADVICE}`);
  }
}

function wordOf(pieces: string[]): string {
  let depth = 0;
  const parts = pieces.map((piece, index) => {
    checkPiece(piece, pieces[index - 1], depth > 0);
    if (piece === '[' || piece === '(') depth++;
    if (piece === ']' || piece === ')') depth = Math.max(depth - 1, 0);
    if (/^\\./s.test(piece)) return piece.slice(1);
    return /^['"]/.test(piece) && depth === 0 ? unquoted(piece) : piece;
  });
  return parts.join('');
}

/**
 * Splits a line as a shell would, but expands nothing and suits selectors and Windows paths: `#id` is no comment,
 * quotes inside brackets are kept, and a backslash outside quotes escapes only a quote or a space.
 */
export function splitLine(line: string): string[] {
  const text = line.trim();
  if (text.startsWith('#')) return [];
  const groups: string[][] = [[]];
  for (const [piece] of text.matchAll(PIECE)) {
    if (piece === ' ' || piece === '\t') groups.push([]);
    else groups.at(-1)?.push(piece);
  }
  const words: string[] = [];
  for (const pieces of groups.filter(({ length }) => length > 0)) {
    const raw = pieces.join('');
    if (raw === '#') break;
    if (OPERATOR.test(raw)) throw new UsageError(`a line is one command, with no ${raw} outside quotes. ${ADVICE}`);
    words.push(wordOf(pieces));
  }
  return words;
}
