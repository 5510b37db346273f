import { z } from 'zod';

export const headerMap = z.record(z.string(), z.string());
export const logLevel = z.enum(['error', 'warning', 'info', 'debug']);

export const logEntry = z.object({
  time: z.number().describe('Milliseconds since 1970'),
  level: logLevel,
  type: z.string().describe('The console’s method, such as log or warning; or exception, or network'),
  text: z.string(),
  count: z.int().describe('How often it came'),
  location: z.object({ url: z.string(), lineNumber: z.int(), columnNumber: z.int() }).optional().describe('From 0'),
  stack: z.string().optional(),
});

export const requestInfo = z.object({
  id: z.int(),
  url: z.string(),
  method: z.string(),
  type: z.string().describe('Such as document, script, stylesheet, image, fetch or xhr'),
  headers: headerMap.describe('By lower-case name. A repeated header has a line for each value'),
  postData: z.string().optional(),
  isNavigation: z.boolean(),
});

export const responseInfo = z.object({
  status: z.int(),
  statusText: z.string(),
  headers: headerMap,
  mimeType: z.string(),
  protocol: z.string(),
  fromCache: z.boolean(),
});

export const timing = z
  .object({ dns: z.number(), connect: z.number(), tls: z.number(), wait: z.number() })
  .describe('Milliseconds. tls is a part of connect');

export const requestSummary = requestInfo.pick({ id: true, url: true, method: true, type: true }).extend({
  time: z.number().describe('Milliseconds since 1970'),
  status: z.int().optional(),
  failure: z.string().optional(),
  duration: z.number().optional().describe('Milliseconds, once it has ended'),
  size: z.number().optional().describe('Bytes received'),
});

/** A body is one or the other. */
export const body = z.object({
  text: z.string().optional().describe('The body, if it is UTF-8'),
  data: z.string().optional().describe('Any other body, in base64'),
});

export type HeaderMap = z.output<typeof headerMap>;
export type LogEntry = z.output<typeof logEntry>;
export type RequestInfo = z.output<typeof requestInfo>;
export type ResponseInfo = z.output<typeof responseInfo>;
export type RequestSummary = z.output<typeof requestSummary>;
export type Timing = z.output<typeof timing>;
export type Body = z.output<typeof body>;
