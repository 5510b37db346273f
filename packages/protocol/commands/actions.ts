import { z } from 'zod';
import { acted, command, onElement, onPage, pointerOptions, selector, showUrl } from '../command.ts';

const position = z
  .strictObject({ x: z.number(), y: z.number() })
  .optional()
  .describe('The point to use, from the element’s top left corner');
const entered = acted.extend({
  value: z
    .string()
    .optional()
    .describe('What the field holds afterwards, with a password masked; absent if it is gone'),
});

function showEntered(result: z.output<typeof entered>): string {
  return result.value ?? showUrl(result);
}

const onSelector = { acts: true, result: acted, cli: { args: ['selector'] }, show: showUrl };

export const delay = z.number().min(0).max(60_000).optional().describe('Pause between keys in milliseconds');

/** What a person does to an element. */
export const actions = {
  click: command({
    ...onSelector,
    description: 'Click an element.',
    params: onElement({ ...pointerOptions, position }),
    mcp: { params: ['selector', 'button', 'modifiers'] },
  }),
  dblclick: command({
    ...onSelector,
    description: 'Double-click an element.',
    params: onElement({ ...pointerOptions, position }),
    mcp: { params: ['selector'] },
  }),
  hover: command({
    ...onSelector,
    description: 'Move the mouse onto an element.',
    params: onElement({ position }),
    mcp: { params: ['selector'], isHarmless: true },
  }),
  tap: command({
    ...onSelector,
    description: 'Touch an element.',
    mcp: { group: 'input', params: ['selector'] },
    params: onElement({ position }),
  }),
  focus: command({
    ...onSelector,
    description: 'Give an element the focus.',
    mcp: { group: 'input', params: ['selector'], isHarmless: true },
    params: onElement({}),
  }),
  check: command({ ...onSelector, description: 'Tick a checkbox, radio button or switch.', params: onElement({}) }),
  uncheck: command({ ...onSelector, description: 'Untick a checkbox or switch.', params: onElement({}) }),
  scrollIntoView: command({ ...onSelector, description: 'Scroll until an element shows.', params: onElement({}) }),
  dragTo: command({
    ...onSelector,
    description: 'Drag an element onto another.',
    params: onElement({ target: z.string().describe('Selector of the element to drop on') }),
    cli: { name: 'drag', args: ['selector', 'target'] },
    mcp: { name: 'drag', params: ['selector', 'target'] },
  }),
  type: command({
    description: 'Type text with real keys, after what the field holds.',
    params: onElement({ text: z.string().describe('The text to type'), delay }),
    result: entered,
    acts: true,
    cli: { args: ['selector', 'text'] },
    mcp: { params: ['selector', 'text'] },
    show: showEntered,
  }),
  fill: command({
    description: 'Replace what a field holds, and read it back.',
    params: onElement({
      value: z.string().describe('Text; for a select an option, for a checkbox true or false, for a file input a path'),
    }),
    result: entered,
    acts: true,
    cli: { args: ['selector', 'value'] },
    show: showEntered,
  }),
  clear: command({ ...onSelector, description: 'Empty a field.', params: onElement({}) }),
  press: command({
    ...onSelector,
    description: 'Press a key or a shortcut, on an element or wherever the focus is.',
    params: onPage({ selector: selector.optional(), key: z.string().describe('Such as Enter or Control+A') }),
    cli: { args: ['selector?', 'key'] },
    mcp: { params: ['key', 'selector'] },
  }),
  selectOption: command({
    description: 'Choose the options of a select, by value or label.',
    params: onElement({
      values: z
        .array(
          z.union([
            z.string(),
            z.strictObject({ value: z.string() }),
            z.strictObject({ label: z.string() }),
            z.strictObject({ index: z.int().min(0) }),
          ]),
        )
        .describe('The options to choose'),
    }),
    result: acted.extend({ values: z.array(z.string()).describe('The values chosen afterwards') }),
    acts: true,
    cli: { name: 'select', args: ['selector', 'values'] },
    show: ({ values }) => values.join('\n'),
  }),
  setFiles: command({
    ...onSelector,
    description: 'Upload through a file input, or a button that opens a file chooser.',
    params: onElement({ files: z.array(z.string()).describe('Paths of the files') }),
    cli: { name: 'upload', args: ['selector', 'files'] },
    mcp: { name: 'upload', params: ['selector', 'files'] },
  }),
};
