import { Command, CommanderError } from 'commander';
import { VERSION } from '#protocol/version.ts';
import { log } from './log.ts';
import { printFailure, printResult, UsageError, useJson } from './output.ts';

type Loader = () => Promise<{ register(program: Command): void }>;

/** The subcommands that are not in the command table. Only the module of the one that runs is loaded. */
const MODULES: [names: string[], load: Loader][] = [
  [['mcp'], () => import('./mcp/subcommand.ts')],
  [['serve'], () => import('./proxy/subcommand.ts')],
  [['paths', 'launch-test', 'bidi-test', 'ws-test'], () => import('./cli/diagnosis.ts')],
  [['install', 'doctor'], () => import('./install/subcommand.ts')],
  [['setup'], () => import('./setup/subcommand.ts')],
];
const loadPageCommands: Loader = () => import('./cli/page-commands.ts');

/** The command line, with one subcommand or with all of them. */
export async function buildProgram(subcommand?: string): Promise<Command> {
  const program = new Command('clicker')
    .description('Browser automation for AI agents and for people.')
    .option('--headless', 'Run the browser with no window')
    .option('--json', 'Print exactly one JSON value, on failure too')
    .option('--verbose', 'Log every step on stderr')
    .option('--quiet', 'Log only errors')
    .option('--version', 'Print the version')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .exitOverride()
    .hook('preAction', () => {
      const { verbose, quiet } = program.opts();
      if (verbose && quiet) throw new UsageError('Give --verbose or --quiet, not both.');
      log.level = verbose ? 'debug' : quiet ? 'error' : 'info';
    });
  const own = MODULES.find(([names]) => names.includes(subcommand ?? ''));
  for (const load of own ? [own[1]] : [...MODULES.map(([, load]) => load), loadPageCommands]) {
    (await load()).register(program);
  }
  return program;
}

/** Runs a command line, and gives the exit code. */
export async function runProgram(args: string[]): Promise<number> {
  const flags = args.slice(0, args.includes('--') ? args.indexOf('--') : undefined);
  const subcommand = args.find((arg) => !arg.startsWith('-'));
  useJson(flags.includes('--json'));
  if (subcommand === undefined && flags.some((flag) => ['--version', '-V', '-v'].includes(flag))) {
    printResult({ version: VERSION }, `Clicker v${VERSION}`);
    return 0;
  }
  try {
    const program = await buildProgram(subcommand);
    program.on('option:version', () => {
      throw new UsageError(`--version takes no command. Run clicker --version, or see clicker ${subcommand} --help.`);
    });
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (!(error instanceof CommanderError)) return printFailure(error);
    if (error.exitCode === 0) return 0;
    const message = error.code === 'commander.help' ? 'Give a command.' : error.message.replace(/^error: /, '');
    return printFailure(new UsageError(message));
  }
}
