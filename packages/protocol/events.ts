import { z } from 'zod';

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
};

export type EventName = keyof typeof events;
export type Events = { [Name in EventName]: z.output<(typeof events)[Name]> };

export const eventName = z.keyof(z.object(events));
