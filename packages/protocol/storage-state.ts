import { z } from 'zod';

const sameSite = z.enum(['Strict', 'Lax', 'None']);
/** The end of the year 9999. A later time was surely meant in milliseconds. */
const LAST_SECOND = 253_402_300_799;

export const cookie = z.object({
  name: z.string(),
  value: z.string(),
  domain: z.string().describe('The host. A leading dot includes its subdomains'),
  path: z.string().describe('It is sent only below this path'),
  expires: z.number().describe('Unix time in seconds, or -1 for a session cookie'),
  httpOnly: z.boolean().describe('Scripts cannot read it'),
  secure: z.boolean().describe('It is sent only over HTTPS'),
  sameSite: sameSite.describe('Whether it goes with requests from other sites'),
  partitionKey: z.string().optional().describe('The top-level site of a partitioned cookie'),
  _crHasCrossSiteAncestor: z.boolean().optional(),
});

export const newCookie = cookie.partial().extend({
  name: z.string(),
  value: z.string(),
  url: z.string().optional().describe('In place of domain and path'),
  expires: z
    .number()
    .min(-1)
    .max(LAST_SECOND, 'give seconds, not milliseconds')
    .optional()
    .describe('Unix time in seconds; a session cookie by default'),
});

export const storageItem = z.object({ name: z.string(), value: z.string() });

const origin = z.string().refine((text) => /^https?:$/.test(URL.parse(text)?.protocol ?? ''), 'give an http(s) origin');

/** Playwright's format, so it has no version of ours. */
export const savedState = z.object({
  cookies: z.array(cookie),
  origins: z.array(z.object({ origin: z.string(), localStorage: z.array(storageItem) })),
});

/** The same, as leniently as it is read. */
export const givenState = z.object({
  cookies: z.array(newCookie).optional(),
  origins: z
    .array(z.object({ origin, localStorage: z.array(storageItem), indexedDB: z.array(z.unknown()).optional() }))
    .optional(),
});

export type Cookie = z.output<typeof cookie>;
export type NewCookie = z.output<typeof newCookie>;
export type StorageItem = z.output<typeof storageItem>;
export type SavedState = z.output<typeof savedState>;
export type GivenState = z.output<typeof givenState>;
