import type { LaunchOptions } from '#protocol/launch.ts';
import { type CommandName, showResult } from '#protocol/table.ts';
import type { Agent } from '../engine/agent/agent.ts';
import type { CallOptions } from '../engine/call.ts';

const DEFAULT_TIMEOUT_MS = 30_000;

/** A page command, as one command line asks for it. */
export interface Step {
  subcommand: string;
  name: CommandName;
  params: { timeout?: number };
  /** The page to go to first. */
  url?: string;
  /** The browser flags that were given. */
  launch: LaunchOptions;
  /** Of `open`: for how many milliseconds the background browser may be idle. */
  idleTimeout?: number;
}

/** What is printed for a step: `value` with `--json`, and otherwise `text`. */
export interface StepReply {
  value: object;
  text: string;
}

/** Whether the step says itself which page it is for, and so needs no background browser. */
export function namesItsPage({ subcommand, url }: Step): boolean {
  return url !== undefined || subcommand === 'navigate';
}

export async function perform(agent: Agent, { name, params, url }: Step, call: CallOptions): Promise<StepReply> {
  const options = { ...call, defaultTimeout: DEFAULT_TIMEOUT_MS };
  // The timeout is meant for the command, and a short one must not cut off the page's loading.
  const timeout = params.timeout && Math.max(params.timeout, DEFAULT_TIMEOUT_MS);
  if (url !== undefined) await agent.run('navigate', { url, timeout }, options);
  const { result, text } = await agent.run(name, params, options);
  // An action's effect, or news such as a restarted browser, is only in the words, and a program must get it too.
  return { value: text === showResult(name, result) ? result : { ...result, report: text }, text };
}
