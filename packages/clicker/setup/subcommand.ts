import { Argument, type Command } from 'commander';
import { HOSTS } from './hosts.ts';

export function register(program: Command): void {
  const command = program
    .command('setup')
    .description('Add the MCP server to an agent’s or an editor’s settings.')
    .helpGroup('Set-up and diagnosis:')
    .addArgument(new Argument('<host>', 'The program to add it to').choices([...HOSTS.keys()]))
    .option('--dry-run', 'Print the entry and its file, and change nothing')
    .option('--config <file>', 'Edit this file, such as a project’s, in place of the user’s settings');
  command.action(async (name: string) => {
    const host = HOSTS.get(name);
    if (host) (await import('./setup.ts')).setUp(host, command.optsWithGlobals());
  });
}
