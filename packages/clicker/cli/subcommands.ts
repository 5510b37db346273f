import type { Command } from 'commander';

export type Loader = () => Promise<{ register(program: Command): void }>;

/** The subcommands that are not in the command table. Only the module of the one that runs is loaded. */
export const MODULES: [names: string[], load: Loader][] = [
  [['close', 'sessions', 'daemon'], () => import('../daemon/subcommand.ts')],
  [['batch'], () => import('./batch.ts')],
  [['mcp'], () => import('../mcp/subcommand.ts')],
  [['serve'], () => import('../serve/subcommand.ts')],
  [['paths', 'launch-test', 'bidi-test', 'ws-test'], () => import('./diagnosis.ts')],
  [['install', 'doctor'], () => import('../install/subcommand.ts')],
  [['setup'], () => import('../setup/subcommand.ts')],
  [['skill'], () => import('./skill.ts')],
  [['completion'], () => import('./completion.ts')],
];

export function loaderOf(name: string | undefined): Loader | undefined {
  return MODULES.find(([names]) => names.includes(name ?? ''))?.[1];
}

/** Whether a name can only be `open`, a command of the table, or a mistake. */
export function isPageCommand(name: string | undefined): boolean {
  return name !== undefined && name !== 'help' && !loaderOf(name);
}
