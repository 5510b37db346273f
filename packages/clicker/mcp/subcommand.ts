import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { cacheFolder } from '../browser/installed/cache.ts';
import { addLaunchFlags, durationArgument, launchOptionsOf } from '../flags.ts';
import { addAllowFolder, DEFAULT_DRAIN_MS, type HostingFlags, hostingOf, hostingOptions } from '../hosting/settings.ts';
import { printResult, UsageError } from '../output.ts';
import { toolGroups } from './tools.ts';

const DEFAULT_PORT = 9516;

interface Flags extends HostingFlags {
  screenshotDir?: string;
  http?: boolean;
  timeout?: number;
  tools?: string[];
}

function groupsArgument(list: string, earlier: string[] = []): string[] {
  const named = list.split(',').flatMap((name) => (name.trim() === 'all' ? toolGroups() : name.trim()));
  if (named.every((name) => toolGroups().includes(name))) return [...earlier, ...named];
  throw new InvalidArgumentError(`The groups are ${toolGroups().join(', ')} and all.`);
}

function refuseHostingFlags(command: Command): void {
  const given = hostingOptions(DEFAULT_PORT).find(
    (option) => command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (given) throw new UsageError(`${given.long} needs --http.`);
}

async function mcp(flags: Flags, command: Command): Promise<void> {
  const { screenshotDir, allowFolder = [], timeout, tools = [], http } = flags;
  if (!http) refuseHostingFlags(command);
  const launch = launchOptionsOf(command);
  // A fault in the safety settings is for the user to mend, so it must not wait for the model's first call.
  await (await import('../engine/safety/safety.ts')).Safety.from(launch);
  const options = {
    launch,
    outputFolder: resolve(screenshotDir ?? join(cacheFolder(), 'output')),
    allowedFolders: allowFolder,
    timeout,
    groups: tools,
  };
  if (!http) return (await import('./stdio.ts')).serveStdio(options);
  const hosting = hostingOf({ drainTimeout: DEFAULT_DRAIN_MS, ...flags }, launch);
  const url = (await import('./http.ts')).serveHttp(hosting, { ...options, sharesOutput: screenshotDir !== undefined });
  printResult({ url }, `MCP server listening on ${url}`);
  // Only a signal ends it.
  await new Promise(() => {});
}

export function register(program: Command): void {
  const command = program
    .command('mcp')
    .description('Serve the Model Context Protocol on stdin and stdout, or over HTTP.')
    .helpGroup('Servers:')
    .option('--tools <groups>', `More tools, separated by commas: ${toolGroups().join(', ')}, or all`, groupsArgument)
    .option(
      '--timeout <duration>',
      'How long a tool waits when its call does not say (default: 5s, and 30s to load a page)',
      durationArgument,
    )
    .option(
      '--screenshot-dir <folder>',
      'The output folder, for all files that tools save (default: output in the cache)',
    )
    .option('--http', 'Serve Streamable HTTP at /mcp, with a browser for each client');
  addAllowFolder(command, 'Let tools read and write files here too');
  for (const option of hostingOptions(DEFAULT_PORT)) command.addOption(option);
  addLaunchFlags(command).action(mcp);
}
