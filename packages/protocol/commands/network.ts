import { z } from 'zod';
import { command, nothing, onBrowser, onPage } from '../command.ts';
import { body, headerMap, logEntry, logLevel, requestInfo, requestSummary, responseInfo, timing } from '../traffic.ts';
import { bodyText, headerLines, listText, logLine, requestLine } from '../traffic-text.ts';
import { interception, method, urlPattern } from './interception.ts';

const limit = z.int().min(1).optional().describe('Only the latest so many');
const lacks = {
  omitted: z.int().describe('How many earlier matches the limit left out'),
  dropped: z.int().describe('How many the session no longer keeps'),
};
const id = z.int().describe('The request’s number in the list');
const unmasked = z.boolean().optional().describe('Show cookies and authorization headers');
const path = z.string().optional().describe('Save the body to this file');
const saved = { ...body.shape, path: z.string().optional() };

function showBody(result: z.output<z.ZodObject<typeof saved>>): string {
  return result.path === undefined ? bodyText(result) : `Saved to ${result.path}`;
}

/** What a page's console and network did. */
export const network = {
  startLogs: command({
    description: 'Keep the console and the requests of all pages from now on. MCP and the CLI always do.',
    params: onBrowser({}),
    result: nothing,
  }),
  logs: command({
    description: 'See console messages, uncaught errors and failed requests.',
    params: onPage({
      level: logLevel.optional().describe('This and worse'),
      query: z.string().min(1).optional().describe('Only with this text'),
      new: z.boolean().optional().describe('Only since last asked'),
      limit,
    }),
    result: z.object({ entries: z.array(logEntry), ...lacks }),
    givesPageText: true,
    cli: { args: [] },
    mcp: { params: ['level', 'query', 'new', 'limit'] },
    show: (result) => listText(result.entries.map(logLine), 'messages', result),
  }),
  requests: command({
    description: 'List the page’s requests.',
    params: onPage({
      url: urlPattern.optional(),
      method: method.optional().describe('Such as POST'),
      status: z
        .union([z.string().regex(/^([1-9](\d\d|xx)|failed|pending)$/, 'Expected 404, 4xx, failed or pending'), z.int()])
        .optional()
        .describe('Such as 404, 4xx, pending, or failed for any error'),
      type: z
        .enum(['document', 'stylesheet', 'script', 'image', 'font', 'media', 'fetch', 'xhr', 'other'])
        .optional()
        .describe('What it was made for'),
      limit,
    }),
    result: z.object({ requests: z.array(requestSummary), ...lacks }),
    givesPageText: true,
    cli: { args: [] },
    mcp: { params: ['url', 'method', 'status', 'type', 'limit'], group: 'network' },
    show: (result) => listText(result.requests.map(requestLine), 'requests', result),
  }),
  request: command({
    description: 'See one request’s headers and timing.',
    params: onBrowser({ id, unmasked }),
    result: requestSummary.extend({
      headers: headerMap,
      response: responseInfo.optional(),
      timing: timing.optional(),
    }),
    givesPageText: true,
    cli: { args: ['id'] },
    mcp: { params: ['id', 'unmasked'], group: 'network' },
    show: ({ headers, response, timing, ...summary }) => {
      const phases = Object.entries(timing ?? {}).map(([phase, ms]) => `${phase} ${ms}ms`);
      return [
        requestLine(summary),
        ...(summary.url.length > 200 ? [`URL: ${summary.url.slice(0, 4000)}`] : []),
        ...(timing ? [`Timing: ${phases.join(', ')}`] : []),
        'Request headers:',
        ...headerLines(headers),
        ...(response ? [`Response headers${response.fromCache ? ', from the cache' : ''}:`] : []),
        ...headerLines(response?.headers ?? {}),
      ].join('\n');
    },
  }),
  body: command({
    description: 'Read the body of a request’s response, or the one that it sent.',
    params: onBrowser({ id, sent: z.boolean().optional().describe('The request’s own body'), path }),
    result: z.object(saved),
    givesPageText: true,
    cli: { args: ['id'], output: '' },
    mcp: { params: ['id', 'sent', 'path'], group: 'network' },
    show: showBody,
  }),
  waitForNetwork: command({
    description: 'Wait for the next request or response with a matching URL.',
    params: onPage({
      event: z.enum(['request', 'response']),
      url: urlPattern.optional(),
      after: z.int().optional().describe('The cursor of an earlier answer, so as to miss nothing since'),
    }),
    result: z.object({ request: requestInfo, response: responseInfo.optional(), cursor: z.int() }),
  }),
  saveHar: command({
    description: 'Save the page’s requests as a HAR 1.2 file.',
    params: onPage({
      path: z.string().describe('The file'),
      url: urlPattern.optional(),
      omitBodies: z.boolean().optional().describe('Leave the bodies out'),
      unmasked,
    }),
    result: z.object({
      path: z.string(),
      entries: z.int(),
      missingBodies: z.int().describe('How many bodies the browser did not have'),
      dropped: lacks.dropped,
    }),
    cli: { name: 'har', args: [], output: 'network.har' },
    mcp: { name: 'har', params: ['path', 'url', 'omitBodies', 'unmasked'], group: 'network' },
    show: ({ path, entries, missingBodies, dropped }) =>
      `Saved ${entries} requests to ${path}` +
      (missingBodies > 0 ? `\nThe browser did not have ${missingBodies} of their bodies.` : '') +
      (dropped > 0 ? `\n${dropped} older requests were dropped.` : ''),
  }),
  fetch: command({
    description: 'Make a request as the page would, with its cookies.',
    params: onPage({
      url: z.string().describe('May be relative to the page'),
      method: method.optional().describe('GET by default, or POST with a body'),
      headers: headerMap.optional().describe('Names and values'),
      body: z.string().optional().describe('Text to send'),
      base64: z.boolean().optional().describe('The body is in base64'),
      credentials: z
        .enum(['include', 'same-origin', 'omit'])
        .optional()
        .describe('Where cookies go; include by default'),
      path,
    }),
    result: z.object({ url: z.string(), status: z.int(), statusText: z.string(), headers: headerMap, ...saved }),
    givesPageText: true,
    cli: { args: ['url'], output: '' },
    mcp: { params: ['url', 'method', 'headers', 'body', 'credentials', 'path'], group: 'network', isDestructive: true },
    show: (result) => `HTTP ${result.status} ${result.headers['content-type'] ?? ''}\n${showBody(result)}`,
  }),
  ...interception,
};
