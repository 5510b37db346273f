import { Command, CommanderError } from 'commander';
import { UsageError } from '../output.ts';

const takingSession = new WeakSet<Command>();

/** Marks a subcommand as one that `--session` means something to. The others refuse the flag. */
export function takeSession(command: Command): Command {
  takingSession.add(command);
  return command;
}

function checkFlags(root: Command, command: Command): void {
  const { verbose, quiet, session, version } = root.opts();
  const name = command.name();
  if (verbose && quiet) throw new UsageError('Give --verbose or --quiet, not both.');
  if (version) throw new UsageError(`--version takes no command. Run clicker --version, or clicker ${name} --help.`);
  if (session !== undefined && !takingSession.has(command)) throw new UsageError(`${name} takes no --session.`);
}

/** `clicker` with the flags of every command, and no subcommand yet. It throws where Commander would exit. */
export function rootCommand(writeHelp: (text: string) => void): Command {
  return new Command('clicker')
    .description('Browser automation for AI agents and for people.')
    .option('--headless', 'Run the browser with no window')
    .option('--session <name>', 'Which background browser to use (default: VIBIUM_SESSION, or "default")')
    .option('--json', 'Print exactly one JSON value, on failure too')
    .option('--verbose', 'Log every step on stderr')
    .option('--quiet', 'Log only errors')
    .option('--version', 'Print the version')
    .configureHelp({
      showGlobalOptions: true,
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace('[options]', '').trim()}`,
    })
    .configureOutput({ writeOut: writeHelp, outputError: () => {} })
    .exitOverride()
    .hook('preAction', checkFlags);
}

/** Commander's errors as ours. */
export function usageErrorFrom(error: unknown): unknown {
  if (!(error instanceof CommanderError)) return error;
  if (/unknown command '(go|goto|visit)'/.test(error.message))
    return new UsageError('To go to a page, use open <url>.');
  return new UsageError(error.code === 'commander.help' ? 'Give a command.' : error.message.replace(/^error: /, ''));
}
