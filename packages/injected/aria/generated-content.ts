import { counterValues, type Pseudo } from './counters.ts';
import { isInLine, isInvisible, transformText } from './rendering.ts';

// A computed value always has double quotes. Strings are matched inside functions too, since a URL may hold ")" or "/".
const TOKEN = /"((?:[^"\\]|\\.)*)"|([\w-]+)\(|[\w-]+|[/)]/gs;

interface Part {
  /** A string's text, or a keyword. */
  text: string;
  kind: 'string' | 'keyword' | 'function';
  parameters: string[];
}

/** The text that `::before` or `::after` adds to a name: its alternative text if it has one. */
export function generatedText(element: Element, pseudo: Pseudo, readsInvisible: boolean): string {
  const style = getComputedStyle(element, pseudo);
  const content = style.content;
  if (content === 'none' || content === 'normal' || content === '') return '';
  if (style.display === 'none' || (!readsInvisible && isInvisible(style))) return '';

  const parts = parse(content);
  const slash = parts.findIndex((part) => part.kind === 'keyword' && part.text === '/');
  const text = parts
    .slice(slash + 1)
    .map((part) => partText(part, element, pseudo, slash >= 0))
    .join('');
  if (slash >= 0) return text && ` ${text} `;
  const shown = transformText(text, style, false);
  return isInLine(style) || shown === '' ? shown : ` ${shown} `;
}

function partText(part: Part, element: Element, pseudo: Pseudo, isAlternative: boolean): string {
  if (part.kind === 'string') return part.text;
  if (part.kind === 'keyword') return '';
  const [name = '', second = ''] = part.parameters;
  // Chrome has already substituted attr(), and Firefox has not.
  if (part.text === 'attr') return element.getAttribute(name) ?? second;
  // As in Chrome's tree, a drawn counter is decoration, like a list marker. This also spares most pages the count.
  if (!isAlternative) return '';
  if (part.text === 'counter') return String(counterValues(element, pseudo, name).at(-1));
  return part.text === 'counters' ? counterValues(element, pseudo, name).join(second) : '';
}

function parse(content: string): Part[] {
  const parts: Part[] = [];
  let depth = 0;
  for (const [token, quoted, functionName] of content.matchAll(TOKEN)) {
    const text = quoted === undefined ? token : unescapeString(quoted);
    if (functionName !== undefined) {
      if (depth++ === 0) parts.push({ kind: 'function', text: functionName, parameters: [] });
    } else if (token === ')') depth--;
    else if (depth > 0) parts.at(-1)?.parameters.push(text);
    else parts.push({ kind: quoted === undefined ? 'keyword' : 'string', text, parameters: [] });
  }
  return parts;
}

function unescapeString(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6}) ?|(.))/gis, (_: string, hex: string | undefined, character: string) =>
    hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : character,
  );
}
