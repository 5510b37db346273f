import { z } from 'zod';
import { headerMap } from '../traffic.ts';

export const credentials = z.strictObject({
  username: z.string().describe('The user’s name'),
  password: z.string().describe('The user’s password'),
  origin: z.string().optional().describe('The only origin that gets them, such as https://example.com'),
});

/** How the browser's requests are made. */
export const networkOptions = {
  extraHeaders: headerMap.optional().describe('Headers to send with every request'),
  httpCredentials: credentials.optional().describe('The username and password for HTTP authentication, and an origin'),
};
