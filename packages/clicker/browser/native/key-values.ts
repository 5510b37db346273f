import { Failure } from '#protocol/failure.ts';
import type { Key } from '../keys.ts';

/** WebDriver names keys by private code points. Each row has the first of a run, and the keys' codes in order. */
const RUNS: [first: number, codes: string][] = [
  [0xe003, 'Backspace Tab'],
  [0xe006, 'Enter NumpadEnter ShiftLeft ControlLeft AltLeft Pause Escape'],
  [0xe00e, 'PageUp PageDown End Home ArrowLeft ArrowUp ArrowRight ArrowDown Insert Delete'],
  [0xe01a, 'Numpad0 Numpad1 Numpad2 Numpad3 Numpad4 Numpad5 Numpad6 Numpad7 Numpad8 Numpad9 NumpadMultiply NumpadAdd'],
  [0xe027, 'NumpadSubtract NumpadDecimal NumpadDivide'],
  [0xe031, 'F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 MetaLeft'],
  [0xe050, 'ShiftRight ControlRight AltRight MetaRight'],
];

const VALUES = new Map(
  RUNS.flatMap(([first, codes]) => codes.split(' ').map((code, index) => [code, String.fromCharCode(first + index)])),
);

export const UNIDENTIFIED = '\ue000';

/** Whether a character would arrive in pieces, as an emoji does, or be taken for the name of a key. */
export function fitsNoKey({ text = '' }: Key): boolean {
  return text.length > 1 || /^[\ue000-\ue05d]$/.test(text);
}

/** A key as `input.performActions` takes it. */
export function keyValue({ key, code, text }: Key, browser: string): string {
  const value = VALUES.get(code) ?? text;
  if (value !== undefined) return value;
  throw new Failure(
    'unsupported operation',
    `The key ${key} is not supported by ${browser}: WebDriver has no name for it.`,
  );
}
