import { Failure, messageOf } from '#protocol/failure.ts';

/** In a regular expression an inner slash is escaped or in a class. Flags that make a word, as in /users/ids, are a path. */
const EXPRESSION = /^\/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+)\/(g?i?m?s?[uv]?)$/s;

/** A test for URLs, from a part of one, a pattern in which `*` is anything, or a `/regular expression/`. */
export function urlMatcher(pattern: string): (url: string) => boolean {
  const [, source, flags] = EXPRESSION.exec(pattern) ?? [];
  // Plain words between slashes, as in /users/, are a path.
  const isPlain = source === undefined ? !pattern.includes('*') : !flags && /^[\w-]+$/.test(source);
  if (isPlain) return (url) => url.includes(pattern);
  if (source === undefined) return (url) => fitsGlob(url, pattern.startsWith('/') ? `*${pattern}` : pattern);
  try {
    const expression = new RegExp(source, flags?.replace('g', ''));
    return (url) => expression.test(url);
  } catch (error) {
    if (flags) return (url) => url.includes(pattern);
    throw new Failure('invalid argument', `The URL pattern is wrong: ${messageOf(error)}.`);
  }
}

function fitsGlob(url: string, glob: string): boolean {
  const [first = '', ...pieces] = glob.split(/\*+/);
  const last = pieces.pop() ?? '';
  let index = first.length;
  for (const piece of pieces) {
    const found = url.indexOf(piece, index);
    if (found < 0) return false;
    index = found + piece.length;
  }
  return url.startsWith(first) && url.endsWith(last) && url.length - last.length >= index;
}
