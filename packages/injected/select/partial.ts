import { squash } from '#protocol/text.ts';
import { flatChildren } from '../aria/flat-tree.ts';
import { fold } from '../text.ts';

/** Only scripts with capitals are known to put spaces between words, and there a capital begins a new one. */
const ONE_WORD = /^(\p{Ll}\p{Ll}|\p{Lu}[\p{Lu}\p{Ll}]|\d\d)$/u;
const ONE_NUMBER = /^\d\d$/;

function holdsApart(text: string, wanted: string): boolean {
  const [folded, cased] = [fold(text), squash(text).normalize()];
  const splits = (whole: RegExp, index: number): boolean =>
    index > 0 && cased.length === folded.length && whole.test(cased.slice(index - 1, index + 1));
  for (let index = folded.indexOf(wanted); index >= 0; index = folded.indexOf(wanted, index + 1)) {
    if (!splits(ONE_WORD, index) && !splits(ONE_NUMBER, index + wanted.length)) return true;
  }
  return false;
}

/** An element's text with a space at the edge of each element in it, since a style may set those apart. */
function spacedText(node: Node): string {
  return node instanceof Text ? node.data : ` ${flatChildren(node).map(spacedText).join('')} `;
}

/**
 * Whether one of an element's texts holds a folded text as a part. The part may not begin inside a word or end inside
 * a number, or "Subscribe" would be found in "Unsubscribe", and "Order 1" in "Order 12".
 */
export function holdsPart(element: Element, text: string, wanted: string): boolean {
  if (!fold(text).includes(wanted)) return false;
  return wanted === '' || holdsApart(text, wanted) || holdsApart(spacedText(element), wanted);
}
