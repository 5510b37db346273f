import { z } from 'zod';
import { command, nothing, onBrowser, onPage, selector } from '../command.ts';

const file = z.string().min(1);
const length = z.union([
  z.number().min(0),
  z.string().regex(/^(\d+\.?\d*|\.\d+)(px|in|cm|mm)?$/, 'must be a length such as 20px, 1in, 2cm or 15mm'),
]);
const metric = z
  .object({
    value: z.number(),
    rating: z.enum(['good', 'needs-improvement', 'poor']),
    ref: z.string().optional().describe('The largest element, or the one that shifted most'),
  })
  .nullable()
  .describe('Null if the browser has not measured it');
const violation = z.object({
  id: z.string().describe('The rule of axe-core'),
  impact: z.enum(['critical', 'serious', 'moderate', 'minor']),
  help: z.string(),
  helpUrl: z.string(),
  count: z.int().describe('How many elements break the rule'),
  nodes: z.array(z.object({ ref: z.string(), html: z.string(), fault: z.string() })),
});

/** Records of a page: PDF, video, trace and audit. */
export const records = {
  pdf: command({
    description: 'Print the page to a PDF file.',
    params: onPage({
      path: file.optional().describe('The file to save it in'),
      format: z
        .enum(['Letter', 'Legal', 'Tabloid', 'Ledger', 'A0', 'A1', 'A2', 'A3', 'A4', 'A5', 'A6'])
        .optional()
        .describe('The paper; Letter by default'),
      width: length.optional().describe('The paper’s width, such as 10cm, in place of a format'),
      height: length.optional().describe('The paper’s height'),
      margin: z
        .union([length, z.strictObject({ top: length, right: length, bottom: length, left: length }).partial()])
        .optional()
        .describe('Such as 1cm; none by default'),
      landscape: z.boolean().optional().describe('Turn the paper on its side'),
      printBackground: z.boolean().optional().describe('Print background colours and images'),
      scale: z.number().min(0.1).max(2).optional().describe('From 0.1 to 2'),
      pageRanges: z
        .string()
        .regex(/^\s*(\d+|\d+-\d*|-\d+)(\s*,\s*(\d+|\d+-\d*|-\d+))*\s*$/, 'must be pages such as 1-3,5')
        .optional()
        .describe('Such as 1-3,5'),
    }),
    result: z.object({
      data: z.string().optional().describe('The PDF in base64, unless it was saved'),
      path: z.string().optional().describe('Where it was saved'),
    }),
    cli: { args: [], output: 'page.pdf' },
    mcp: { group: 'record', params: ['path', 'format', 'landscape', 'printBackground', 'pageRanges'] },
    show: ({ path }) => `Saved ${path}`,
  }),
  startRecording: command({
    description: 'Start a video of the page. It goes on across navigations.',
    params: onPage({ path: file.describe('An .mp4 file, or with ffmpeg a .webm file') }),
    result: z.object({ path: z.string() }),
    cli: { args: [], output: 'video.mp4', sets: 'browser' },
    mcp: { group: 'record', params: ['path'] },
    show: ({ path }) => `Recording to ${path}`,
  }),
  stopRecording: command({
    description: 'End the video and save it.',
    params: onBrowser({ page: z.string().optional().describe('The context of the page, if several are recorded') }),
    result: z.object({ path: z.string() }),
    cli: { args: [] },
    mcp: { group: 'record', params: [] },
    show: ({ path }) => `Saved ${path}`,
  }),
  startTracing: command({
    description: 'Start a trace: every command with a screenshot, beside the console and network.',
    params: onBrowser({
      screenshots: z.boolean().optional().describe('Take a screenshot after each command; true by default'),
    }),
    result: nothing,
    cli: { args: [], sets: 'browser' },
    mcp: { group: 'record', params: ['screenshots'] },
    show: () => 'Tracing.',
  }),
  stopTracing: command({
    description: 'End the trace, and save it as one HTML file and, if asked, as a script that repeats it.',
    params: onBrowser({
      path: file.describe('The .html file'),
      scriptPath: file.optional().describe('An .mjs file for the script'),
    }),
    result: z.object({
      path: z.string(),
      scriptPath: z.string().optional(),
      steps: z.int().describe('How many commands it holds'),
      secrets: z.array(z.string()).describe('The environment variables from which the script takes its secrets'),
      dropped: z.array(z.string()).describe('What there was no room for'),
    }),
    cli: { args: [], output: 'trace.html' },
    mcp: { group: 'record', params: ['path', 'scriptPath'] },
    show: ({ path, scriptPath, steps, secrets, dropped }) =>
      [
        `Saved ${path}, with ${steps} command${steps === 1 ? '' : 's'}.`,
        scriptPath && `Saved ${scriptPath}${secrets.length > 0 ? `, which needs ${secrets.join(', ')} set` : ''}.`,
        dropped.length > 0 && `Dropped for lack of room: ${dropped.join(', ')}.`,
      ]
        .filter(Boolean)
        .join('\n'),
  }),
  audit: command({
    description: 'Check the page’s accessibility, and measure its LCP, CLS and TTFB. The worst comes first.',
    params: onPage({
      selector: selector.optional().describe('Check accessibility only inside this element'),
      limit: z.int().min(1).max(100).optional().describe('Most elements listed for each rule; 3 by default'),
    }),
    result: z.object({
      violations: z.array(violation).describe('By impact, and then by count'),
      vitals: z.object({ lcp: metric, cls: metric, ttfb: metric }),
      uncheckedFrames: z.int().describe('How many frames could not be checked'),
      summary: z.string().describe('All of it as a short ranked text'),
    }),
    cli: { args: ['selector?'] },
    mcp: { group: 'audit', params: ['selector', 'limit'] },
    show: ({ summary }) => summary,
  }),
};
