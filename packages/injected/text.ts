import { squash } from '#protocol/text.ts';
import { words } from './aria/attributes.ts';
import { flatChildren } from './aria/flat-tree.ts';
import { holdsNoText } from './aria/rendering.ts';

const BREAKS_WORDS = words(`
  address article aside blockquote br caption dd details dialog div dl dt fieldset figcaption figure footer form h1 h2
  h3 h4 h5 h6 header hr legend li main nav ol option p pre section summary table td th tr ul
`);

function isButtonInput(element: Element): element is HTMLInputElement {
  return element instanceof HTMLInputElement && ['button', 'submit', 'reset'].includes(element.type);
}

/** All the text in an element, shown or not, through slots and shadow roots. It needs no layout. */
export function allText(element: Element, known = new Map<Element, string>()): string {
  let text = known.get(element);
  if (text !== undefined) return text;
  text = isButtonInput(element) ? element.value || (element.type === 'button' ? '' : element.type) : '';
  if (!holdsNoText(element) && element.localName !== 'textarea') {
    for (const child of flatChildren(element)) {
      if (child instanceof Text) text += child.data;
      else if (child instanceof Element) {
        text += BREAKS_WORDS.has(child.localName) ? ` ${allText(child, known)} ` : allText(child, known);
      }
    }
  }
  known.set(element, text);
  return text;
}

function isComposed(element: Element): boolean {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_ELEMENT);
  for (let node: Node | null = element; node; node = walker.nextNode()) {
    if (node instanceof HTMLSlotElement || (node instanceof Element && node.shadowRoot)) return true;
  }
  return false;
}

function composedText(element: Element): string {
  const { display, visibility } = getComputedStyle(element);
  if (display === 'none' || holdsNoText(element)) return '';
  const text = flatChildren(element)
    .map((child) => {
      if (child instanceof Element) return composedText(child);
      return child instanceof Text && visibility === 'visible' ? child.data.replace(/\s+/g, ' ') : '';
    })
    .join('');
  return element.localName !== 'br' && /^(inline|contents)/.test(display) ? text : `\n${text}\n`;
}

/** The text as a person sees it. */
export function renderedText(element: Element): string {
  if (isButtonInput(element)) return element.value;
  // `innerText` knows the layout best, and is blind to shadow roots.
  if (isComposed(element)) {
    return composedText(element).split('\n').map(squash).filter(Boolean).join('\n') || hiddenText(element);
  }
  return (element instanceof HTMLElement ? element.innerText : (element.textContent ?? '')).trim();
}

function hiddenText(element: Element): string {
  return getComputedStyle(element).display === 'none' ? squash(allText(element)) : '';
}

/** The form in which texts are compared: case, spacing and the kind of quotation mark are forgiven. */
export function fold(text: string): string {
  const plain = squash(text);
  if (!/[^ -~]/.test(plain)) return plain.toLowerCase();
  return plain.normalize().toLowerCase().replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
}
