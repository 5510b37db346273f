import { z } from 'zod';
import { acted, command, onBrowser, onElement, onPage, selector, showUrl, showValue, valued } from '../command.ts';
import { quote } from '../text.ts';
import { page } from './page.ts';

const inParts = {
  part: z.int().min(1).optional().describe('Which part, from 1'),
  budget: z.int().min(0).optional().describe('Most tokens; 4000 by default, 0 for all'),
};
const paged = {
  result: z.object({ text: z.string(), parts: z.int().describe('How many parts there are') }),
  cli: { args: ['selector?'] },
  show: ({ text }: { text: string }) => text,
};
const fieldValue = z.union([z.string(), z.boolean(), z.number(), z.array(z.string())]);
const tab = z.object({ tab: z.int(), url: z.string(), title: z.string(), current: z.boolean() });

/** Seeing a page in few tokens, and doing much in one call. */
export const agent = {
  snapshot: command({
    ...paged,
    description: 'See the page: its controls with refs, and its text.',
    params: onPage({
      selector: selector.optional(),
      query: z.string().min(1).optional().describe('Only the lines with these words'),
      ...inParts,
    }),
    mcp: { params: ['selector', 'query', 'part', 'budget'] },
  }),
  read: command({
    ...paged,
    description: 'Read the page or an element as Markdown.',
    params: onPage({ selector: selector.optional(), ...inParts }),
    mcp: { params: ['selector', 'part'] },
  }),
  durableSelector: command({
    description: 'Give a selector for an element that should still find it in a later run.',
    params: onElement({}),
    result: valued(z.string()),
    show: showValue,
  }),
  fillForm: command({
    description: 'Fill one field, or many. A value is text, an option, true or false for a checkbox, or a file’s path.',
    params: onPage({
      selector: selector.optional(),
      value: fieldValue.optional(),
      fields: z
        .array(z.strictObject({ selector: z.string(), value: fieldValue }))
        .min(1)
        .optional(),
    }),
    result: acted.extend({ values: z.array(z.string().nullable()).describe('What each field holds afterwards') }),
    acts: true,
    cli: { args: ['fields'] },
    mcp: { name: 'fill', params: ['selector', 'value', 'fields'] },
    show: ({ values }) => `Filled: ${values.map((value) => (value === null ? '(gone)' : quote(value))).join(', ')}`,
  }),
  scroll: command({
    description: 'Scroll the page or a box by a screen. With a selector and no direction, scroll to that element.',
    params: onPage({
      direction: z.enum(['down', 'up', 'left', 'right', 'top', 'bottom']).optional(),
      selector: selector.optional(),
      amount: z.number().positive().optional().describe('Pixels'),
    }),
    result: z.object({ moved: z.number(), position: z.number(), end: z.number() }).partial(),
    acts: true,
    cli: { args: ['direction?'] },
    mcp: { params: ['direction', 'selector', 'amount'], isHarmless: true },
    show: ({ moved, position, end }) =>
      moved === undefined
        ? 'Scrolled to it.'
        : `${moved ? 'Scrolled to' : 'It scrolls no further, and is at'} ${position} of ${end}px.`,
  }),
  history: command({
    description: 'Go back or forward, or reload.',
    params: onPage({ action: z.enum(['back', 'forward', 'reload']) }),
    result: page.navigate.result,
    acts: true,
    mcp: { params: ['action'] },
    show: page.navigate.show,
  }),
  tabs: command({
    description: 'List, open, switch or close tabs.',
    params: onBrowser({
      action: z.enum(['list', 'new', 'switch', 'close']).optional(),
      tab: z.int().optional().describe('Its number'),
      url: z.string().optional().describe('For a new tab'),
    }),
    result: z.object({ tabs: z.array(tab) }),
    cli: { args: ['action?', 'tab?'] },
    mcp: { params: ['action', 'tab', 'url'], isDestructive: true },
    show: ({ tabs }) =>
      tabs
        .map(
          ({ tab, url, title, current }) =>
            `Tab ${tab}${current ? ' (current)' : ''}: ${quote(title)} ${showUrl({ url })}`,
        )
        .join('\n'),
  }),
};
