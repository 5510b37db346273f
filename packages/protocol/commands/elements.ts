import { z } from 'zod';
import { command, onElement, showValue, valued } from '../command.ts';
import { quote } from '../text.ts';

const box = z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() });
const info = z.object({
  tag: z.string(),
  text: z.string().describe('Its text, up to 1,000 characters'),
  box: box.describe('In CSS pixels, from the top left of the page’s viewport'),
  ref: z.string().describe('A selector for this very node, such as @e12'),
});
const check = z.object({
  name: z.enum(['Visible', 'Stable', 'ReceivesEvents', 'Enabled', 'Editable']),
  passed: z.boolean(),
  reason: z.string().optional(),
});

function showInfo({ tag, text, box, ref }: z.output<typeof info>): string {
  const [x, y, width, height] = [box.x, box.y, box.width, box.height].map(Math.round);
  return `tag=${tag} text=${quote(text, 200)} box={x:${x}, y:${y}, width:${width}, height:${height}} ref=${ref}`;
}

function reading<Value extends z.ZodType>(description: string, value: Value) {
  return command({
    description,
    params: onElement({}),
    result: valued(value),
    givesPageText: value instanceof z.ZodString,
    cli: { args: ['selector'] },
    mcp: { group: 'inspect', params: ['selector'] },
    show: (result) => showValue({ value: undefined, ...result }),
  });
}

/** What can be learned about an element. */
export const elements = {
  find: command({
    description: 'Wait for a match, and give its tag, text, box and ref.',
    params: onElement({
      limit: z.int().min(1).max(100).optional().describe('List so many matches, each with a durable selector'),
    }),
    result: info.extend({
      matches: z.array(info.extend({ selector: z.string() })).optional(),
      total: z.int().optional().describe('How many match'),
    }),
    cli: { args: ['selector'] },
    mcp: { params: ['selector'] },
    show: ({ matches, total = 0, ...first }) => {
      if (!matches) return showInfo(first);
      const more =
        total > matches.length ? [`${total - matches.length} more match. Narrow the selector, or raise limit.`] : [];
      return [...matches.map((match) => `${showInfo(match)} selector: ${match.selector}`), ...more].join('\n');
    },
  }),
  findAll: command({
    description: 'List the elements that match now, without waiting for any.',
    params: onElement({}),
    result: z.object({ elements: z.array(info) }),
    cli: { args: ['selector'] },
    show: ({ elements }) => elements.map(showInfo).join('\n') || 'No matches.',
  }),
  text: reading('Give an element’s text as it is rendered.', z.string()),
  html: reading('Give the HTML inside an element.', z.string()),
  value: reading('Give what a field holds.', z.string()),
  role: reading('Give an element’s ARIA role.', z.string()),
  label: reading('Give an element’s accessible name.', z.string()),
  boundingBox: reading('Give an element’s place and size in the page’s viewport.', box),
  isVisible: reading('Tell whether an element exists and is visible, without waiting.', z.boolean()),
  isEnabled: reading('Tell whether an element is enabled.', z.boolean()),
  isChecked: reading('Tell whether a checkbox, radio button or switch is ticked.', z.boolean()),
  isEditable: reading('Tell whether an element takes text.', z.boolean()),
  getAttribute: command({
    description: 'Give the value of an attribute, or null.',
    params: onElement({ name: z.string().describe('The attribute’s name') }),
    result: valued(z.string().nullable()),
    givesPageText: true,
    cli: { args: ['selector', 'name'] },
    mcp: { group: 'inspect', params: ['selector', 'name'] },
    show: showValue,
  }),
  checkActionable: command({
    description: 'Run the checks that come before an action, and give the outcome of each.',
    params: onElement({}),
    result: z.object({ checks: z.array(check) }),
    cli: { args: ['selector'] },
    mcp: { group: 'inspect', params: ['selector'] },
    show: ({ checks }) =>
      checks.map(({ name, passed, reason }) => (passed ? `✓ ${name}` : `✗ ${name}: ${reason}`)).join('\n'),
  }),
};
