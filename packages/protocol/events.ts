import { z } from 'zod';
import { logEntry, requestInfo as request, responseInfo as response } from './traffic.ts';

const context = z.string().describe('The page');

/** What a page can announce. A subscriber gets each as the event `vibium:<name>`. */
export const events = {
  dialog: z
    .object({
      context,
      id: z.number(),
      type: z.enum(['alert', 'confirm', 'prompt', 'beforeunload']),
      message: z.string(),
      defaultValue: z.string(),
    })
    .describe('A dialog opened. With a subscriber it stays open until `vibium:dialog` answers it.'),
  popup: z.object({ context, popup: z.string() }).describe('The page opened a tab or a window.'),
  download: z
    .object({ context, id: z.string(), url: z.string(), suggestedFilename: z.string() })
    .describe('A download began.'),
  filechooser: z
    .object({ context, multiple: z.boolean() })
    .describe('A file chooser opened. `vibium:chooseFiles` answers it.'),
  close: z.object({ context }).describe('The page closed.'),
  crash: z.object({ context }).describe('The page’s process died.'),
  console: logEntry.extend({ context }).describe('The page, or a frame or worker of it, wrote to the console.'),
  pageerror: logEntry.extend({ context }).describe('An exception was not caught, or a rejection not handled.'),
  request: z.object({ context, request }).describe('A request began.'),
  response: z.object({ context, request, response }).describe('The status and headers of a response came.'),
  requestfinished: z.object({ context, request }).describe('A response came to its end.'),
  requestfailed: z.object({ context, request, failure: z.string() }).describe('A request got no whole response.'),
  route: z
    .object({ context, request, held: z.int(), routes: z.array(z.int()).describe('Those that fit, newest first') })
    .describe('A request is held until `vibium:answerRoute` answers it. `vibium:route` subscribes to this.'),
};

export type EventName = keyof typeof events;
export type Events = { [Name in EventName]: z.output<(typeof events)[Name]> };

export const eventName = z.keyof(z.object(events)).exclude(['route']);
