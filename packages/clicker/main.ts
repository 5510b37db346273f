import { VERSION } from '#protocol/version.ts';
import { scanArgs } from './cli/scan.ts';
import { isPageCommand } from './cli/subcommands.ts';
import { forward } from './daemon/forward.ts';
import { exitWith, resultOutput, useJson } from './output.ts';

/** For so long the JIT compiler is held back, and leaves the cores to a browser that is starting. */
const START_MS = 1000;

/** The version and a command for a running background browser are answered before any library is loaded. */
async function main(args: string[]): Promise<void> {
  const scanned = scanArgs(args);
  useJson(scanned.isJson);
  if (scanned.asksVersion) exitWith(resultOutput({ version: VERSION }, `Clicker v${VERSION}`));
  if (isPageCommand(scanned.subcommand)) {
    const output = await forward(args, scanned);
    if (output) exitWith(output);
  }
  setTimeout(() => Bun.unsafe.setJITPolicy(1), START_MS).unref();
  const { exit, exitOnSignals } = await import('./shutdown.ts');
  exitOnSignals();
  const { runProgram } = await import('./program.ts');
  await exit(await runProgram(args));
}

void main(process.argv.slice(2));
