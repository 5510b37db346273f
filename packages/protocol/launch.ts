import { z } from 'zod';

/** How a browser is started. Each is an option of the client's `launch`, and a flag of the commands that start one. */
export const launchOptions = z.strictObject({
  headless: z.boolean().optional().describe('Run the browser with no window'),
  executablePath: z.string().optional().describe('The browser to run'),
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
