import { z } from 'zod';
import { command, nothing, onBrowser, onPage } from '../command.ts';
import { credentials } from '../launch/network.ts';
import { quote } from '../text.ts';
import { body, headerMap } from '../traffic.ts';

export const urlPattern = z.string().min(1).describe('A part of the URL, a pattern with *, or a /regular expression/');
export const method = z.string().regex(/^[!#$%&'*+.^_`|~\w-]+$/, 'Expected a method, such as POST');

const rule = {
  url: urlPattern,
  method: method.optional().describe('Only requests with this method'),
  times: z.int().min(1).optional().describe('Only so many requests'),
};
const response = {
  status: z.int().min(200).max(599).optional().describe('200 by default'),
  headers: headerMap.optional().describe('Of the response'),
  contentType: z.string().optional().describe('By default from the file’s name or the body'),
  file: z.string().optional().describe('A file that holds the body'),
};
const listsMocks = {
  result: z.object({ mocks: z.array(z.object({ ...rule, answer: z.string(), hits: z.int() })) }),
  show: ({ mocks }: { mocks: { url: string; method?: string; times?: number; answer: string; hits: number }[] }) =>
    mocks
      .map(({ url, method = 'Any', times, answer, hits }) => {
        return `${method} ${quote(url, 200)}: ${answer}, used ${hits}${times ? ` of ${times}` : ''} times`;
      })
      .join('\n') || 'No mocks or blocks.',
};
const setting = (params: string[]) => ({ params, group: 'network', isDestructive: true, isHarmless: true });

/** Changing what a page's requests do. At the MCP and CLI doors, each of these holds for all tabs. */
export const interception = {
  mock: command({
    ...listsMocks,
    description: 'Answer matching requests in the server’s place.',
    params: onPage({ ...rule, body: z.string().optional().describe('Text, such as JSON'), ...response }),
    cli: { args: ['url', 'body?'] },
    mcp: setting(['url', 'method', 'times', 'body', 'status', 'headers', 'contentType', 'file']),
  }),
  block: command({
    ...listsMocks,
    description: 'Make matching requests fail.',
    params: onPage(rule),
    cli: { args: ['url'] },
    mcp: setting(['url', 'method', 'times']),
  }),
  mocks: command({
    ...listsMocks,
    description: 'List the mocks and blocks, and how often each was used.',
    params: onPage({}),
    cli: { args: [] },
    mcp: { params: [], group: 'network' },
  }),
  unmock: command({
    ...listsMocks,
    description: 'Remove the mocks and blocks of a pattern, or all.',
    params: onPage({ url: urlPattern.optional().describe('The pattern, as it was given') }),
    cli: { args: ['url?'] },
    mcp: setting(['url']),
  }),
  route: command({
    description: 'Hold matching requests, and announce each with the route event.',
    params: onPage({ url: urlPattern, route: z.int().describe('The client’s own number for this route') }),
    result: nothing,
  }),
  unroute: command({
    description: 'Remove routes.',
    params: onPage({ routes: z.array(z.int()).describe('Their numbers') }),
    result: nothing,
  }),
  answerRoute: command({
    description: 'Fulfil, continue or abort a held request.',
    params: onBrowser({
      held: z.int().describe('From the route event'),
      action: z.enum(['fulfill', 'continue', 'abort']),
      url: z.string().optional().describe('Where to continue to'),
      method: method.optional().describe('With which to continue'),
      ...body.shape,
      ...response,
      headers: headerMap.optional().describe('Of the response, or all those of the request'),
    }),
    result: nothing,
  }),
  setExtraHeaders: command({
    description: 'Send headers with every request, in place of those set before.',
    params: onPage({ headers: headerMap.describe('Names and values; {} for none') }),
    result: nothing,
    cli: { name: 'headers', args: ['headers'], sets: 'browser' },
    mcp: { ...setting(['headers']), name: 'headers' },
  }),
  setHttpCredentials: command({
    description: 'Answer HTTP authentication. With no username, stop.',
    params: onPage(credentials.partial().shape),
    result: nothing,
    cli: { name: 'http-auth', args: [], sets: 'browser' },
    mcp: { ...setting(['username', 'password', 'origin']), name: 'http_auth' },
  }),
  setOffline: command({
    description: 'Cut the network off, or bring it back.',
    params: onPage({ offline: z.boolean() }),
    result: nothing,
    cli: { name: 'offline', args: ['offline'], sets: 'browser' },
    mcp: { ...setting(['offline']), name: 'offline' },
  }),
  throttle: command({
    description: 'Slow the network down. With nothing given, stop.',
    params: onPage({
      preset: z.enum(['3g', 'slow-4g', '4g']).optional(),
      latency: z.number().min(0).optional().describe('Least milliseconds until a response'),
      download: z.number().positive().optional().describe('Kilobits a second'),
      upload: z.number().positive().optional().describe('Kilobits a second'),
    }),
    result: nothing,
    cli: { args: ['preset?'], sets: 'browser' },
    mcp: setting(['preset', 'latency', 'download', 'upload']),
  }),
};
