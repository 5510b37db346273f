import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { cacheFolder } from '../browser/cache.ts';
import { addLaunchFlags, durationArgument, launchOptionsOf } from '../flags.ts';
import { toolGroups } from './tools.ts';

interface Flags {
  screenshotDir?: string;
  allowFolder?: string[];
  timeout?: number;
  tools?: string[];
}

function groupsArgument(list: string, earlier: string[] = []): string[] {
  const named = list.split(',').flatMap((name) => (name.trim() === 'all' ? toolGroups() : name.trim()));
  if (named.every((name) => toolGroups().includes(name))) return [...earlier, ...named];
  throw new InvalidArgumentError(`The groups are ${toolGroups().join(', ')} and all.`);
}

async function mcp({ screenshotDir, allowFolder = [], timeout, tools = [] }: Flags, command: Command): Promise<void> {
  const [{ serveStdio }, { Safety }] = await Promise.all([import('./stdio.ts'), import('../engine/safety/safety.ts')]);
  const launch = launchOptionsOf(command);
  // A fault in the safety settings is for the user to mend, so it must not wait for the model's first call.
  await Safety.from(launch);
  await serveStdio({
    launch,
    outputFolder: resolve(screenshotDir ?? join(cacheFolder(), 'output')),
    allowedFolders: allowFolder.map((folder) => resolve(folder)),
    timeout,
    groups: tools,
  });
}

export function register(program: Command): void {
  const command = program
    .command('mcp')
    .description('Serve the Model Context Protocol on stdin and stdout.')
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
    .option(
      '--allow-folder <folder>',
      'Let tools read and write files here too (repeat for more)',
      (folder, earlier: string[] = []) => [...earlier, folder],
    );
  addLaunchFlags(command).action(mcp);
}
