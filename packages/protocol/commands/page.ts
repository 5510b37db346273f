import { z } from 'zod';
import { command, nothing, onPage, selector, showValue, valued } from '../command.ts';
import { clip, quote } from '../text.ts';
import { showJson } from '../value-text.ts';
import type { Json } from '../values.ts';

/** JSON that came through a JSON parser, so there is nothing left to check, however deep it is. */
const json = z.custom<Json>();

const waitUntil = z
  .enum(['commit', 'domcontentloaded', 'load', 'networkidle'])
  .optional()
  .describe('How far the page must have loaded; load by default');
const arrival = z.object({
  url: z.string().describe('The final URL, after redirects'),
  status: z.number().nullable().describe('The HTTP status, or null where there is none'),
  title: z.string(),
});

function showArrival({ url, status, title }: z.output<typeof arrival>): string {
  return `${clip(url, 2000)}${status !== null && status >= 400 ? ` (HTTP ${status})` : ''}\nTitle: ${quote(title, 200)}`;
}

const travel = { params: onPage({ waitUntil }), result: arrival, acts: true, cli: { args: [] }, show: showArrival };
const reading = { params: onPage({}), result: valued(z.string()), cli: { args: [] }, show: showValue };

/** Commands on a page as a whole. */
export const page = {
  navigate: command({
    ...travel,
    description: 'Go to a URL and wait for it to load.',
    params: onPage({ url: z.string().min(1).describe('A URL, a host such as localhost:3000, or a path'), waitUntil }),
    cli: { args: ['url'] },
    mcp: { params: ['url'], isHarmless: true },
  }),
  back: command({ ...travel, description: 'Go back in the history.' }),
  forward: command({ ...travel, description: 'Go forward in the history.' }),
  reload: command({ ...travel, description: 'Load the page again.' }),
  url: command({ ...reading, description: 'Give the page’s URL.' }),
  title: command({ ...reading, description: 'Give the page’s title.' }),
  content: command({
    ...reading,
    givesPageText: true,
    mcp: { group: 'inspect', params: [] },
    description: 'Give the page’s HTML.',
  }),
  evaluate: command({
    description: 'Run JavaScript in the page and give its value.',
    params: onPage({
      script: z.string().describe('An expression, statements, or a function to call'),
      args: z.array(json).optional().describe('Arguments for the function'),
      selector: selector.optional().describe('An element, to be the function’s first argument'),
    }),
    result: valued(json),
    acts: true,
    givesPageText: true,
    cli: { name: 'eval', args: ['script'] },
    mcp: { params: ['script', 'selector'] },
    show: ({ value }) => (typeof value === 'string' ? value : showJson(value)),
  }),
  waitFor: command({
    description: 'Wait until all the given conditions hold.',
    params: onPage({
      selector: selector.optional(),
      state: z
        .enum(['attached', 'detached', 'visible', 'hidden', 'enabled', 'disabled', 'editable', 'checked', 'unchecked'])
        .optional()
        .describe('The state of the element or text; visible by default'),
      text: z.string().min(1).optional().describe('Text on the page, or in the element'),
      url: z.string().min(1).optional().describe('A part of the URL, a pattern with *, or a /regular expression/'),
      fn: z.string().optional().describe('JavaScript that must give a truthy value'),
      args: z.array(json).optional().describe('Arguments for that function'),
      loadState: z.enum(['domcontentloaded', 'load', 'networkidle']).optional().describe('How far the page has loaded'),
    }),
    result: nothing,
    cli: { name: 'wait', args: ['selector?'] },
    mcp: { name: 'wait', params: ['selector', 'state', 'text', 'url', 'fn', 'loadState'] },
  }),
  screenshot: command({
    description: 'Take a picture of the viewport, the full page or an element.',
    params: onPage({
      selector: selector.optional(),
      fullPage: z.boolean().optional().describe('The whole page, not only the viewport'),
      type: z.enum(['png', 'jpeg']).optional().describe('The format; png by default'),
      quality: z.int().min(0).max(100).optional().describe('JPEG quality, from 0 to 100'),
      annotate: z.boolean().optional().describe('Label the controls with their refs'),
      maxSide: z.int().min(16).optional().describe('Shrink it to at most so many pixels a side'),
      path: z.string().min(1).optional().describe('A file to save it in; .jpg or .jpeg makes it a JPEG'),
    }),
    result: z.object({
      mimeType: z.string(),
      data: z.string().optional().describe('The image in base64, unless it was saved'),
      path: z.string().optional().describe('Where it was saved'),
    }),
    cli: { args: [], output: 'screenshot.png' },
    mcp: { params: ['selector', 'fullPage', 'annotate', 'path'] },
    show: ({ path }) => (path ? `Saved ${path}` : ''),
  }),
  setViewport: command({
    description: 'Set the size of the page’s viewport.',
    params: onPage({
      width: z.int().min(1).max(16_384).describe('In CSS pixels'),
      height: z.int().min(1).max(16_384).describe('In CSS pixels'),
    }),
    result: nothing,
    acts: true,
    cli: { args: ['width', 'height'], sets: 'browser' },
    mcp: { group: 'input', params: ['width', 'height'], isHarmless: true },
  }),
};
