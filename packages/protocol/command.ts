import { z } from 'zod';
import { MAX_DURATION } from './duration.ts';
import { clip } from './text.ts';

/** All that the doors, the client's types and the reference know about a command. */
export interface Command<Params extends z.ZodObject = z.ZodObject, Result extends z.ZodType = z.ZodType> {
  description: string;
  params: Params;
  result: Result;
  /** Whether it can change the page. */
  acts?: boolean;
  /**
   * Makes it a CLI subcommand. `args` are the positional parameters, with `?` when optional; the rest become flags.
   * With `output`, the parameter `path` is the flag `-o`, and this is its default unless it is empty. `sets` marks a
   * command whose whole effect is lost with the browser, or with its profile.
   */
  cli?: { name?: string; args: string[]; output?: string; sets?: 'browser' | 'profile' };
  /**
   * Makes it an MCP tool. `params` are the ones that the tool list shows, with `path` as `filename`. A tool in a
   * `group` is offered only under `--tools`. One that acts counts as destructive, unless it says otherwise.
   */
  mcp?: { name?: string; params: string[]; group?: string; isHarmless?: boolean; isDestructive?: boolean };
  /** Its result is the page's own text, which an agent must be able to tell from ours. */
  givesPageText?: boolean;
  /** The result as a person or an agent reads it. */
  show?(result: z.output<Result>): string;
}

export function command<Params extends z.ZodObject, Result extends z.ZodType>(
  declaration: Command<Params, Result>,
): Command<Params, Result> {
  return declaration;
}

const timeout = z
  .number()
  .min(0)
  .max(MAX_DURATION)
  .optional()
  .describe('Longest wait in milliseconds, or 0 for no limit');

export const selector = z.string().describe('CSS, a ref such as @e12, text=…, label=… or role=button[name="…"]');

const context = z.string().optional().describe('The page; the first one when left out');

/** The parameters of a command on the whole browser. */
export function onBrowser<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject({ ...shape, timeout });
}

/** The parameters of a command on a page. */
export function onPage<Shape extends z.ZodRawShape>(shape: Shape) {
  return onBrowser({ ...shape, context });
}

/** The parameters of a command on an element. */
export function onElement<Shape extends z.ZodRawShape>(shape: Shape) {
  return onPage({ selector, ...shape });
}

export const nothing = z.object({});

export function valued<Value extends z.ZodType>(value: Value) {
  return z.object({ value });
}

export function showValue({ value }: { value: unknown }): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** What every action answers. */
export const acted = z.object({
  url: z.string().describe('The page’s URL afterwards'),
  loading: z.boolean().optional().describe('The action was delivered, and the page that it opens is still loading'),
});

export function showUrl({ url, loading }: z.output<typeof acted>): string {
  return clip(url, 2000) + (loading ? ' (the next page is still loading)' : '');
}

export const pointerOptions = {
  button: z.enum(['left', 'middle', 'right']).optional().describe('The mouse button; left by default'),
  modifiers: z
    .array(z.enum(['Alt', 'Control', 'ControlOrMeta', 'Meta', 'Shift']))
    .optional()
    .describe('Keys to hold down'),
};
