import { z } from 'zod';
import { browserOptions } from './launch/browsers.ts';
import { networkOptions } from './launch/network.ts';
import { stateOptions } from './launch/state.ts';

/** How a browser is started. Each is an option of the client's `launch`, and a flag of the commands that start one. */
export const launchOptions = z.strictObject({
  ...browserOptions,
  ...stateOptions,
  ...networkOptions,
  secrets: z
    .string()
    .optional()
    .describe('A .env file. {{NAME}} is typed as its value, which is kept out of all output'),
  allowedOrigins: z
    .array(z.string())
    .optional()
    .describe('Load only from these, such as https://example.com or *.example.com'),
  blockedOrigins: z.array(z.string()).optional().describe('Load nothing from these'),
});

export type LaunchOptions = z.output<typeof launchOptions>;
