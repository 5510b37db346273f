import type { Point } from '#injected/types.ts';
import type { InputEvent, MouseButton } from '../../browser/input.ts';
import { type Key, keyNamed } from '../../browser/keys.ts';

export interface ClickOptions {
  button?: MouseButton;
  modifiers?: string[];
  clickCount?: number;
}

/** The keys go down in order, and come up in reverse, around whatever happens between. */
export function holding(keys: Key[], between: InputEvent[] = []): InputEvent[] {
  return [
    ...keys.map((key) => ({ type: 'keyDown', key }) as const),
    ...between,
    ...keys.toReversed().map((key) => ({ type: 'keyUp', key }) as const),
  ];
}

export function typing(keys: Key[]): InputEvent[] {
  return keys.flatMap((key) => holding([key]));
}

export function clicking(
  point: Point,
  { button = 'left', modifiers = [], clickCount = 1 }: ClickOptions,
): InputEvent[] {
  const presses = Array.from({ length: clickCount }, (_, index): InputEvent[] => [
    { type: 'down', button, clickCount: index + 1 },
    { type: 'up', button, clickCount: index + 1 },
  ]);
  return holding(modifiers.map(keyNamed), [{ type: 'move', ...point }, ...presses.flat()]);
}

export function path(from: Point, to: Point, steps: number): InputEvent[] {
  return Array.from({ length: steps }, (_, index) => {
    const part = (index + 1) / steps;
    return { type: 'move', x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part };
  });
}
