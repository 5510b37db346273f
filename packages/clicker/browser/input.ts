import type { Key } from './keys.ts';

export type MouseButton = 'left' | 'middle' | 'right';

/** Points are in CSS pixels of the tab's viewport. */
export type InputEvent =
  | { type: 'move' | 'tap'; x: number; y: number }
  | { type: 'down' | 'up'; button: MouseButton; clickCount: number }
  | { type: 'wheel'; deltaX: number; deltaY: number }
  | { type: 'keyDown' | 'keyUp'; key: Key }
  | { type: 'insertText'; text: string }
  | { type: 'cancelDrag' };

/** The input devices of one tab. They remember where the mouse is and what is held down. */
export interface Input {
  readonly mouse: { readonly x: number; readonly y: number };
  /** Sends the events in order, and resolves when the page has handled them all. */
  dispatch(events: InputEvent[]): Promise<void>;
}
