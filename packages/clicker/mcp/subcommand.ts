import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { cacheFolder } from '../browser/cache.ts';
import { addLaunchFlags, durationArgument, launchOptionsOf } from '../flags.ts';

interface Flags {
  screenshotDir?: string;
  timeout?: number;
}

async function mcp({ screenshotDir, timeout }: Flags, command: Command): Promise<void> {
  const { serveStdio } = await import('./stdio.ts');
  const outputFolder = resolve(screenshotDir ?? join(cacheFolder(), 'output'));
  await serveStdio({ launch: launchOptionsOf(command), outputFolder, timeout });
}

export function register(program: Command): void {
  const command = program
    .command('mcp')
    .description('Serve the Model Context Protocol on stdin and stdout.')
    .helpGroup('Servers:')
    .option(
      '--screenshot-dir <folder>',
      'The output folder, for all files that tools save (default: output in the cache)',
    )
    .option('--timeout <duration>', 'How long a tool waits when its call does not say', durationArgument);
  addLaunchFlags(command).action(mcp);
}
