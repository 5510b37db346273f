import type { z } from 'zod';
import type { Command } from './command.ts';
import { actions } from './commands/actions.ts';
import { agent } from './commands/agent.ts';
import { browser } from './commands/browser.ts';
import { devices } from './commands/devices.ts';
import { elements } from './commands/elements.ts';
import { network } from './commands/network.ts';
import { page } from './commands/page.ts';
import { records } from './commands/records.ts';
import { state } from './commands/state.ts';

/** The command table. The protocol, MCP tools, CLI, client types and reference docs all derive from it. */
export const commands = {
  ...page,
  ...agent,
  ...elements,
  ...actions,
  ...devices,
  ...browser,
  ...network,
  ...state,
  ...records,
};

export type CommandName = keyof typeof commands;
export type Params<Name extends CommandName> = z.output<(typeof commands)[Name]['params']>;
export type Result<Name extends CommandName> = z.output<(typeof commands)[Name]['result']>;

export function isCommandName(name: string): name is CommandName {
  return Object.hasOwn(commands, name);
}

export function commandEntries(): [CommandName, Command][] {
  return Object.keys(commands)
    .filter(isCommandName)
    .map((name) => [name, commands[name]]);
}

/** A result as a person or an agent reads it. */
export function showResult(name: CommandName, result: unknown): string {
  const declared: Command = commands[name];
  return declared.show?.(result) ?? 'Done.';
}
