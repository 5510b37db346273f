import { type Command, Option } from 'commander';
import { addLaunchFlags, launchOptionsOf, portArgument } from '../flags.ts';
import { printResult } from '../output.ts';

const DEFAULT_PORT = 9515;

async function serve(
  { port, exitWithStdin }: { port: number; exitWithStdin?: boolean },
  command: Command,
): Promise<void> {
  const { startServer } = await import('./server.ts');
  const url = `ws://localhost:${startServer({ port, token: process.env.VIBIUM_TOKEN, launch: launchOptionsOf(command) })}`;
  printResult({ url }, `Server listening on ${url}`);
  await new Promise((resolve) => {
    // However a client ends, even by SIGKILL, the system closes its end of this pipe.
    if (exitWithStdin) process.stdin.on('end', resolve).on('error', resolve).resume();
  });
}

export function register(program: Command): void {
  const command = program
    .command('serve')
    .description('Serve WebDriver BiDi on loopback, with a browser for each connection.')
    .helpGroup('Servers:')
    .option('-p, --port <port>', 'The port; 0 picks a free one', portArgument, DEFAULT_PORT)
    .addOption(new Option('--exit-with-stdin', 'Exit when stdin ends').hideHelp());
  addLaunchFlags(command).action(serve);
}
