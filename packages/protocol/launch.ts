import { z } from 'zod';

/** How a browser is started. Each is an option of the client's `launch`, and a flag of the commands that start one. */
export const launchOptions = z.strictObject({
  headless: z.boolean().optional().describe('Run the browser with no window'),
  executablePath: z.string().optional().describe('The browser to run'),
});

export type LaunchOptions = z.output<typeof launchOptions>;
