import { type Command, Option } from 'commander';
import { messageOf } from '#protocol/failure.ts';
import { Safety } from '../engine/safety/safety.ts';
import { addLaunchFlags, launchOptionsOf } from '../flags.ts';
import { Launches } from '../hosting/launches.ts';
import { addAllowFolder, type HostingFlags, hostingOf, hostingOptions } from '../hosting/settings.ts';
import { printResult, UsageError } from '../output.ts';

const DEFAULT_PORT = 9515;

async function serve(flags: HostingFlags & { exitWithStdin?: boolean }, command: Command): Promise<void> {
  const launch = launchOptionsOf(command);
  const hosting = hostingOf(flags, launch);
  if (flags.allowFolder && !hosting.isRemote) {
    throw new UsageError('--allow-folder needs --host. Without that, clients may use every file already.');
  }
  // A fault in the safety settings is for whoever starts the server to mend, so it must not wait for a client.
  const safety = await Safety.from(launch).catch((error: unknown) => Promise.reject(new UsageError(messageOf(error))));
  // A client that started this server is sure to come, so its browser starts while the engine loads.
  const launches = new Launches(launch);
  if (flags.exitWithStdin) await launches.startEarly();
  const { startServer } = await import('./server.ts');
  const url = `ws://${startServer({ hosting, launch, launches, safety })}`;
  printResult({ url }, `Server listening on ${url}`);
  await new Promise((resolve) => {
    // However a client ends, even by SIGKILL, the system closes its end of this pipe.
    if (flags.exitWithStdin) process.stdin.on('end', resolve).on('error', resolve).resume();
  });
}

export function register(program: Command): void {
  const command = program
    .command('serve')
    .description('Serve WebDriver BiDi and plain HTTP, with a browser for each client.')
    .helpGroup('Servers:')
    .addOption(new Option('--exit-with-stdin', 'Exit when stdin ends').hideHelp());
  for (const option of hostingOptions(DEFAULT_PORT)) command.addOption(option);
  addAllowFolder(command, 'With --host, let clients read and write files here');
  addLaunchFlags(command).action(serve);
}
