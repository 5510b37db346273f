import { z } from 'zod';

/** Which browser to use, and where it is. */
export const browserOptions = {
  headless: z.boolean().optional().describe('Run the browser with no window'),
  executablePath: z.string().optional().describe('The browser to run'),
  browser: z.enum(['chrome', 'chromium', 'edge', 'firefox']).optional().describe('Which installed browser to use'),
  cdp: z
    .union([z.string(), z.number()])
    .optional()
    .describe('Attach to a running Chrome, Edge or Electron app: its debugging port, a URL, or auto'),
  remote: z.string().optional().describe('A WebDriver endpoint, such as a Selenium Grid, or a BiDi WebSocket'),
  capabilities: z.record(z.string(), z.unknown()).optional().describe('WebDriver capabilities for the remote browser'),
  remoteHeaders: z.record(z.string(), z.string()).optional().describe('HTTP headers for the remote or cdp endpoint'),
};
