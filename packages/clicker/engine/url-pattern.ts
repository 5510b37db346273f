import { Failure, messageOf } from '#protocol/failure.ts';

/** In a regular expression an inner slash is escaped or in a class. Flags that make a word, as in /users/ids, are a path. */
const EXPRESSION = /^\/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+)\/(g?i?m?s?[uv]?)$/s;

const CHOICE = /\{([\w./*-]*,[\w./*,-]*)\}/;
const MOST_CHOICES = 100;

/** A test for URLs, from a part of one, a pattern with `*` or `{a,b}`, or a `/regular expression/`. */
export function urlMatcher(pattern: string): (url: string) => boolean {
  const [, source, flags] = EXPRESSION.exec(pattern) ?? [];
  // Plain words between slashes, as in /users/, are a path.
  if (source === undefined || (!flags && /^[\w-]+$/.test(source))) {
    const patterns = [...new Set([pattern, ...choicesOf(pattern)])];
    return (url) => patterns.some((each) => (each.includes('*') ? fitsPattern(url, each) : url.includes(each)));
  }
  try {
    const expression = new RegExp(source, flags?.replace('g', ''));
    return (url) => expression.test(url);
  } catch (error) {
    if (flags) return (url) => url.includes(pattern);
    throw new Failure('invalid argument', `The URL pattern is wrong: ${messageOf(error)}.`);
  }
}

function choicesOf(pattern: string): string[] {
  const [braces, list = ''] = CHOICE.exec(pattern) ?? [];
  if (!braces) return [pattern];
  const index = pattern.indexOf(braces);
  const rests = choicesOf(pattern.slice(index + braces.length));
  const choices = list.split(',').flatMap((choice) => rests.map((rest) => pattern.slice(0, index) + choice + rest));
  if (choices.length <= MOST_CHOICES) return choices;
  throw new Failure('invalid argument', `The URL pattern has over ${MOST_CHOICES} choices. Use a regular expression.`);
}

/** A pattern may begin anywhere unless it has a scheme, and ends with the URL or with its path. */
function fitsPattern(url: string, pattern: string): boolean {
  const glob = /^[a-z]+:(\/\/|\D)/i.test(pattern) ? pattern : `*${pattern}`;
  return fitsGlob(url, glob) || fitsGlob(url.replace(/[?#].*/s, ''), glob);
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
