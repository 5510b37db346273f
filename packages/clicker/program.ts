import { type Command, CommanderError } from 'commander';
import { rootCommand, usageErrorFrom } from './cli/root.ts';
import { scanArgs } from './cli/scan.ts';
import { type Loader, loaderOf, MODULES } from './cli/subcommands.ts';
import { log } from './log.ts';
import { printFailure, printResult, useJson } from './output.ts';

const loadPageCommands: Loader = () => import('./cli/run-step.ts');

/** The command line, with one subcommand or with all of them. */
export async function buildProgram(subcommand?: string): Promise<Command> {
  const program = rootCommand((help) => printResult({ help }, help.trimEnd()));
  const own = loaderOf(subcommand);
  for (const load of own ? [own] : [loadPageCommands, ...MODULES.map(([, load]) => load)]) {
    (await load()).register(program);
  }
  return program;
}

/** Runs a command line, and gives the exit code. */
export async function runProgram(args: string[]): Promise<number> {
  const { subcommand, isJson, level } = scanArgs(args);
  useJson(isJson);
  log.level = level;
  try {
    const program = await buildProgram(subcommand);
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    return error instanceof CommanderError && error.exitCode === 0 ? 0 : printFailure(usageErrorFrom(error));
  }
}
