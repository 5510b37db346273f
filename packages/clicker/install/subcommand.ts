import { type Command, Option } from 'commander';
import { addLaunchFlags, durationArgument, launchOptionsOf } from '../flags.ts';
import type { InstallFlags } from './run.ts';

const GROUP = 'Set-up and diagnosis:';

export function register(program: Command): void {
  program
    .command('install')
    .description('Install Chrome for Testing and its chromedriver in the cache, and print their paths.')
    .helpGroup(GROUP)
    .argument('[version]', 'A channel (stable, beta, dev, canary) or an exact version (default: stable)')
    .option('--headless-shell', 'Install the smaller browser that has no window, in place of Chrome')
    .addOption(
      new Option('--from <zip>', 'Install a zip that is on this machine').conflicts(['headlessShell', 'timeout']),
    )
    .option('--with-deps', 'Also install the system libraries that the browser needs, on Debian and Ubuntu')
    .option('--timeout <duration>', 'How long a server may stay silent (default: 30s)', durationArgument)
    .addOption(
      new Option('--list', 'List and check what is installed').conflicts([
        'headlessShell',
        'from',
        'withDeps',
        'prune',
        'timeout',
      ]),
    )
    .option('--prune', 'Remove all versions but the newest, or but the one that this command installs')
    .action(async (wanted: string | undefined, flags: InstallFlags) =>
      (await import('./run.ts')).runInstall(wanted, flags),
    );

  const doctor = program
    .command('doctor')
    .description('Check that a browser can run here, and give a fix for each failure.')
    .helpGroup(GROUP);
  addLaunchFlags(doctor).action(async () => (await import('./doctor.ts')).runDoctor(launchOptionsOf(doctor)));
}
