import { z } from 'zod';
import { acted, command, nothing, onBrowser, onPage, showUrl } from '../command.ts';
import { eventName } from '../events.ts';

const context = z.string().describe('The page');

/** Pages, and what they ask of the browser around them. */
export const browser = {
  hello: command({
    description: 'Give the binary’s version and the first page.',
    params: onBrowser({ version: z.string().optional().describe('The client’s; another major version is refused') }),
    result: z.object({ version: z.string(), context }),
  }),
  newPage: command({
    description: 'Open a page.',
    params: onBrowser({ isolated: z.boolean().optional().describe('With cookies and storage of its own') }),
    result: z.object({ context }),
  }),
  pages: command({
    description: 'List the open pages, oldest first.',
    params: onBrowser({}),
    result: z.object({ pages: z.array(z.object({ context, url: z.string() })) }),
  }),
  closePage: command({ description: 'Close a page.', params: onPage({}), result: nothing }),
  bringToFront: command({ description: 'Show a page in front of the others.', params: onPage({}), result: nothing }),
  subscribe: command({
    description: 'Set which events of a page the connection receives.',
    params: onPage({ events: z.array(eventName).describe('All the events wanted from now on') }),
    result: nothing,
  }),
  waitForEvent: command({
    description: 'Wait for the next event of a kind, and give its parameters.',
    params: onPage({ event: eventName.describe('The kind') }),
    result: z.object({ params: z.unknown() }),
  }),
  dialog: command({
    description: 'Answer the open alert, confirm or prompt.',
    params: onPage({
      accept: z.boolean().optional().describe('true for OK, false for Cancel'),
      text: z.string().optional().describe('The answer to a prompt'),
      id: z.number().optional().describe('Answer only if this dialog is the open one'),
    }),
    result: acted,
    acts: true,
    cli: { args: ['accept', 'text?'] },
    mcp: { params: ['accept', 'text'] },
    show: showUrl,
  }),
  chooseFiles: command({
    description: 'Answer the open file chooser.',
    params: onPage({ files: z.array(z.string()).describe('Paths of the files') }),
    result: acted,
    acts: true,
  }),
  download: command({
    description: 'Wait for a download to end, and give the file’s path.',
    params: onBrowser({
      id: z.string().describe('From the download event'),
      saveAs: z.string().optional().describe('Where to put a copy'),
    }),
    result: z.object({ path: z.string() }),
  }),
};
