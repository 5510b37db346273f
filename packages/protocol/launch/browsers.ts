import { z } from 'zod';

/** Which browser to use, and where it is. */
export const browserOptions = {
  headless: z.boolean().optional().describe('Run the browser with no window'),
  executablePath: z.string().optional().describe('The browser to run'),
};
