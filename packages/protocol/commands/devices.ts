import { z } from 'zod';
import { acted, command, onPage, pointerOptions, showUrl } from '../command.ts';
import { delay } from './actions.ts';

const point = {
  x: z.number().describe('CSS pixels from the left of the viewport'),
  y: z.number().describe('CSS pixels from the top of the viewport'),
};
const key = z.string().describe('A key, such as Shift or a');
const text = z.string().describe('The text');
const { button } = pointerOptions;
const raw = { acts: true, result: acted, show: showUrl };

/** The keyboard, mouse and touchscreen themselves. These aim at no element, so they check nothing. */
export const devices = {
  keyDown: command({
    ...raw,
    mcp: { group: 'input', params: ['key'] },
    description: 'Hold a key down.',
    params: onPage({ key }),
  }),
  keyUp: command({
    ...raw,
    mcp: { group: 'input', params: ['key'] },
    description: 'Release a key.',
    params: onPage({ key }),
  }),
  keyboardType: command({
    ...raw,
    mcp: { group: 'input', params: ['text'] },
    description: 'Type text wherever the focus is.',
    params: onPage({ text, delay }),
    cli: { args: ['text'] },
  }),
  insertText: command({
    ...raw,
    description: 'Insert text wherever the focus is, without key events.',
    params: onPage({ text }),
  }),
  mouseMove: command({
    ...raw,
    mcp: { group: 'input', params: ['x', 'y', 'steps'] },
    description: 'Move the mouse to a point.',
    params: onPage({ ...point, steps: z.int().min(1).max(1000).optional().describe('How many moves to make of it') }),
    cli: { args: ['x', 'y'] },
  }),
  mouseDown: command({
    ...raw,
    mcp: { group: 'input', params: ['button'] },
    description: 'Hold a mouse button down.',
    params: onPage({ button }),
    cli: { args: [] },
  }),
  mouseUp: command({
    ...raw,
    mcp: { group: 'input', params: ['button'] },
    description: 'Release a mouse button.',
    params: onPage({ button }),
    cli: { args: [] },
  }),
  mouseClick: command({
    ...raw,
    mcp: { name: 'click_at', params: ['x', 'y'] },
    description: 'Click at a point of the viewport.',
    params: onPage({
      ...point,
      ...pointerOptions,
      clickCount: z.int().min(1).max(3).optional().describe('2 for a double click'),
    }),
    cli: { args: ['x', 'y'] },
  }),
  mouseWheel: command({
    ...raw,
    mcp: { group: 'input', params: ['deltaX', 'deltaY'] },
    description: 'Turn the wheel where the mouse is.',
    params: onPage({ deltaX: z.number().describe('Pixels to the right'), deltaY: z.number().describe('Pixels down') }),
  }),
  touchTap: command({ ...raw, description: 'Touch a point.', params: onPage(point) }),
};
