import type { Command } from 'commander';
import { Failure } from '#protocol/failure.ts';
import { sessionName } from '../daemon/address.ts';
import { backgroundBrowser, isOpen } from '../daemon/control.ts';
import { addLaunchFlags, durationArgument, launchOptionsOf } from '../flags.ts';
import { printFailure, printResult, UsageError, wantsJson, write } from '../output.ts';
import { type Batch, readBatch } from './batch-file.ts';
import { interruptible } from './interrupt.ts';
import type { Target } from './own-browser.ts';
import { takeSession } from './root.ts';
import { namesItsPage } from './step.ts';

interface Done {
  line: number;
  command: string;
  result: object;
}

/** The background browser, unless none is open or asked for and the first line brings its own page. */
async function targetOf({ lines, launch }: Batch, sessionFlag: string | undefined): Promise<Target> {
  const session = sessionName(sessionFlag);
  const first = lines[0]?.step;
  const wantsSession = sessionFlag !== undefined || lines.some(({ step }) => step?.subcommand === 'open');
  if (!first || !namesItsPage(first) || wantsSession || (await isOpen(session))) return backgroundBrowser(session);
  const { ownBrowser } = await import('./own-browser.ts');
  return ownBrowser(launch, false);
}

function listed(numbers: number[]): string {
  if (numbers.length <= 1) return numbers.length === 0 ? 'none' : `line ${numbers[0]}`;
  return `lines ${numbers[0]} to ${numbers.at(-1)}`;
}

async function batch(file: string | undefined, { timeout }: { timeout?: number }, command: Command): Promise<void> {
  if (file === undefined && process.stdin.isTTY) throw new UsageError('Give a file, or pipe the commands in.');
  const read = await interruptible(() => readBatch(file ?? '-', launchOptionsOf(command)));
  const target = await targetOf(read, command.optsWithGlobals().session);
  const steps: Done[] = [];
  for (const [index, { number, step }] of read.lines.entries()) {
    const name = step?.subcommand ?? 'close';
    try {
      const { value, text } = await interruptible((signal) =>
        step
          ? target.run({ ...step, launch: read.launch, params: { timeout, ...step.params } }, signal)
          : target.close(),
      );
      steps.push({ line: number, command: name, result: value });
      if (!wantsJson()) write('stdout', `# line ${number}: ${name}\n${text}\n`);
    } catch (error) {
      const { code, message, data } = Failure.from(error);
      const numbers = read.lines.map((line) => line.number);
      const tally = `Done: ${listed(numbers.slice(0, index))}. Not run: ${listed(numbers.slice(index + 1))}.`;
      const failure = new Failure(code, `Line ${number} (${name}) failed: ${message}\n${tally}`, data);
      process.exitCode = printFailure(failure, { failedLine: number, steps });
      return;
    }
  }
  if (wantsJson()) printResult({ steps }, '');
}

export function register(program: Command): void {
  const command = takeSession(program.command('batch [file]'))
    .description('Run the commands of a file or of stdin, one a line, and stop at the first failure.')
    .helpGroup('Background browser:')
    .option('--timeout <duration>', 'The longest wait of each line that gives none', durationArgument);
  addLaunchFlags(command).action(batch);
}
