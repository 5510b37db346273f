import { Failure, messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { kebab } from '#protocol/text.ts';
import { differingFlags } from '../flags.ts';
import { UsageError } from '../output.ts';
import { decodeText, readTextFile } from '../text-file.ts';
import { splitLine } from './batch-words.ts';
import { parseStep } from './page-commands.ts';
import { scanArgs } from './scan.ts';
import type { Step } from './step.ts';
import { WordError } from './words.ts';

export interface BatchLine {
  number: number;
  /** Absent for `close`. */
  step?: Step;
}

export interface Batch {
  lines: BatchLine[];
  /** The browser flags of `batch` and of all its lines. */
  launch: LaunchOptions;
}

async function textOf(file: string): Promise<string> {
  try {
    return file === '-' ? decodeText(await Bun.stdin.bytes()) : await readTextFile(file);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

function stepOf(words: string[]): Step | undefined {
  const args = ['clicker', 'vibium'].includes(words[0] ?? '') ? words.slice(1) : words;
  if (args.length === 1 && args[0] === 'close') return undefined;
  const { subcommand, session, isJson, level } = scanArgs(args);
  if (session !== undefined || isJson || level !== 'info') {
    throw new UsageError(
      '--session, --json, --verbose and --quiet are for the whole batch. Give them to clicker batch.',
    );
  }
  if (subcommand === 'close') throw new UsageError('in a batch, close takes no arguments.');
  return parseStep(subcommand, args, process.cwd());
}

function addLine(batch: Batch, number: number, words: string[]): void {
  if (batch.lines.some(({ step }) => !step)) throw new UsageError('no command can follow close.');
  const step = stepOf(words);
  const [clash] = differingFlags(step?.launch ?? {}, { ...step?.launch, ...batch.launch });
  if (clash) throw new UsageError(`--${kebab(clash)} was given another value before, and a batch has one browser.`);
  Object.assign(batch.launch, step?.launch);
  batch.lines.push({ number, step });
}

/** Reads all of a batch, so that a mistake in any line is found before the first is run. `-` is stdin. */
export async function readBatch(file: string, launch: LaunchOptions): Promise<Batch> {
  const source = file === '-' ? 'stdin' : file;
  const batch: Batch = { lines: [], launch: { ...launch } };
  const text = await textOf(file);
  // DOS tools end a file with Ctrl+Z.
  const lines = (text.endsWith('\x1a') ? text.slice(0, -1) : text).split(/\r*\n|\r/);
  for (const [index, line] of lines.entries()) {
    try {
      const words = splitLine(line);
      if (words.length > 0) addLine(batch, index + 1, words);
    } catch (error) {
      const reason = error instanceof WordError ? error.discreet : Failure.from(error).message;
      throw new UsageError(`Line ${index + 1} of ${source}: ${reason}\nNothing was run.`);
    }
  }
  if (batch.lines.length === 0) throw new UsageError(`There is no command in ${source}.`);
  return batch;
}
