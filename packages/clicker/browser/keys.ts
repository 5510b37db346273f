import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';

/** A key of a US keyboard, or a character that has none. */
export interface Key {
  key: string;
  code: string;
  keyCode: number;
  /** What pressing it writes. */
  text?: string;
  /** What it is with Shift held. */
  shifted?: string;
  /** Whether a person needs Shift for it. */
  needsShift?: boolean;
}

const NAMED = {
  Backspace: 8,
  Tab: 9,
  Pause: 19,
  CapsLock: 20,
  Escape: 27,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  PrintScreen: 44,
  Insert: 45,
  Delete: 46,
  ContextMenu: 93,
  NumLock: 144,
  ScrollLock: 145,
};
const MODIFIERS = { Shift: 16, Control: 17, Alt: 18, Meta: 91 };
const PUNCTUATION: [code: string, keyCode: number, plainAndShifted: string][] = [
  ['Semicolon', 186, ';:'],
  ['Equal', 187, '=+'],
  ['Comma', 188, ',<'],
  ['Minus', 189, '-_'],
  ['Period', 190, '.>'],
  ['Slash', 191, '/?'],
  ['Backquote', 192, '`~'],
  ['BracketLeft', 219, '[{'],
  ['Backslash', 220, '\\|'],
  ['BracketRight', 221, ']}'],
  ['Quote', 222, `'"`],
];
const KEYPAD: [name: string, keyCode: number, key: string][] = [
  ...Array.from({ length: 10 }, (_, n): [string, number, string] => [`${n}`, 96 + n, `${n}`]),
  ['Multiply', 106, '*'],
  ['Add', 107, '+'],
  ['Subtract', 109, '-'],
  ['Decimal', 110, '.'],
  ['Divide', 111, '/'],
];
const ALIASES = {
  '\n': 'enter',
  '\r': 'enter',
  '\r\n': 'enter',
  '\t': 'tab',
  return: 'enter',
  esc: 'escape',
  del: 'delete',
  up: 'arrowup',
  down: 'arrowdown',
  left: 'arrowleft',
  right: 'arrowright',
  ctrl: 'control',
  option: 'alt',
  cmd: 'meta',
  command: 'meta',
  controlormeta: process.platform === 'darwin' ? 'meta' : 'control',
};

/** Keys by their character, and by their name in lower case. */
const layout = new Map<string, Key>();

function addPrintable(code: string, keyCode: number, [key = '', shifted = key]: string): void {
  layout.set(shifted, { key: shifted, code, keyCode, text: shifted, needsShift: true });
  for (const name of [key, code.toLowerCase()]) layout.set(name, { key, code, keyCode, text: key, shifted });
}

for (const [key, keyCode] of Object.entries(NAMED)) layout.set(key.toLowerCase(), { key, code: key, keyCode });
for (const [key, keyCode] of Object.entries(MODIFIERS)) {
  for (const side of ['', 'Left', 'Right']) {
    layout.set((key + side).toLowerCase(), { key, code: key + (side || 'Left'), keyCode });
  }
}
for (let n = 1; n <= 24; n++) layout.set(`f${n}`, { key: `F${n}`, code: `F${n}`, keyCode: 111 + n });
for (let n = 0; n <= 9; n++) addPrintable(`Digit${n}`, 48 + n, `${n}${')!@#$%^&*('[n]}`);
for (const letter of 'ABCDEFGHIJKLMNOPQRSTUVWXYZ') {
  addPrintable(`Key${letter}`, letter.charCodeAt(0), letter.toLowerCase() + letter);
}
for (const entry of PUNCTUATION) addPrintable(...entry);
addPrintable('Space', 32, ' ');
layout.set('enter', { key: 'Enter', code: 'Enter', keyCode: 13, text: '\r' });
for (const [name, keyCode, key] of KEYPAD) {
  layout.set(`numpad${name.toLowerCase()}`, { key, code: `Numpad${name}`, keyCode, text: key });
}
layout.set('numpadenter', { ...keyNamed('Enter'), code: 'NumpadEnter' });
for (const [alias, name] of Object.entries(ALIASES)) layout.set(alias, keyNamed(name));

function graphemes(text: string): string[] {
  // Loading the segmenter's data takes milliseconds, which plain text need not pay.
  if (/^[ -~]*$/.test(text)) return [...text];
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

function keyFor(character: string): Key {
  return layout.get(character) ?? { key: character, code: '', keyCode: 0, text: character };
}

/** One key for each character as a person sees it, so that an emoji is never cut in two. */
export function keysOfText(text: string): Key[] {
  return graphemes(text).map(keyFor);
}

export function keyNamed(name: string): Key {
  const named = name.length > 1 ? layout.get(name.toLowerCase()) : undefined;
  if (named) return named;
  if (graphemes(name).length === 1) return keyFor(name);
  throw new Failure(
    'invalid argument',
    `There is no key ${quote(name)}. Give one character, a name such as Enter, Tab, Escape or ArrowDown, or a shortcut such as Control+A. To enter text, use type.`,
  );
}

/** The keys of a shortcut such as `Control+Shift+K`, in the order in which they go down. */
export function keysOfShortcut(shortcut: string): Key[] {
  const names = shortcut.split(/(?<=[^+])\+/);
  // People write Control+A for the key that is labelled A, and mean no Shift by it.
  return names.map((name) => keyNamed(names.length > 1 && name.length === 1 ? name.toLowerCase() : name));
}
