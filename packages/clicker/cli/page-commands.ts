import { Option, type Command as Subcommand } from 'commander';
import type { Command } from '#protocol/command.ts';
import { type Field, fieldsOf, toJsonSchema } from '#protocol/json-schema.ts';
import { type CommandName, commandEntries, commands } from '#protocol/table.ts';
import { kebab } from '#protocol/text.ts';
import { addLaunchFlags, durationArgument, flagFor, launchOptionsOf, validateUsage } from '../flags.ts';
import { UsageError } from '../output.ts';
import { startsWithUrl } from './leading-url.ts';
import { rootCommand, takeSession, usageErrorFrom } from './root.ts';
import { namesItsPage, type Step } from './step.ts';
import { columnsOf, fillSlots, type Slot, takesText, usageOf } from './words.ts';

type OnStep = (step: Step, command: Subcommand) => Promise<void> | void;

interface PageCommand {
  subcommand: string;
  name: CommandName;
  declared: Command;
  cli: NonNullable<Command['cli']>;
  /** Kept once they are known, since a daemon reads many command lines. */
  fields?: Field[];
}

const OUTPUT_NAME = /^[^/:]+\.(png|jpe?g|json|har|mp4|webm)$/i;

const OPEN: PageCommand = {
  subcommand: 'open',
  name: 'navigate',
  declared: { ...commands.navigate, description: 'Go to a URL in the background browser, which starts if need be.' },
  cli: { args: ['url'] },
};

const PAGE_COMMANDS: PageCommand[] = [
  ...commandEntries().flatMap(([name, declared]) =>
    declared.cli ? { subcommand: declared.cli.name ?? kebab(name), name, declared, cli: declared.cli } : [],
  ),
  OPEN,
];

function wordsOf({ args }: Subcommand): string[] {
  const unknown = args.findIndex((word) => /^-(?![\d.]+$)./s.test(word));
  const end = args.indexOf('--');
  // Commander keeps the `--` that follows an unknown option.
  return unknown >= 0 && unknown < end ? args.toSpliced(end, 1) : [...args];
}

function addCommand(program: Subcommand, page: PageCommand, onStep: OnStep, cwd?: string): Subcommand {
  const { subcommand, name, declared, cli } = page;
  page.fields ??= fieldsOf(toJsonSchema(declared.params)).filter((field) => field.name !== 'context');
  const { fields } = page;
  const slots = cli.args.flatMap((arg): Slot[] =>
    fields
      .filter(({ name }) => name === arg.replace('?', ''))
      .map((field) => ({ ...field, optional: arg.endsWith('?') })),
  );
  const positional = [...slots, ...slots.flatMap(columnsOf)];
  const flags = fields.filter((field) => !positional.some(({ name }) => name === field.name));
  const hasOwnUrl = slots[0]?.name === 'url';
  const usage = `${hasOwnUrl ? '' : '[url] '}${usageOf(slots)}`.trim();
  const command = takeSession(program.command(subcommand))
    .description(declared.description)
    .helpGroup(page === OPEN ? 'Background browser:' : 'Page commands:')
    .usage(`${usage} [options]`)
    // Text may begin with a dash, so `fillSlots` tells it from a mistyped flag.
    .allowUnknownOption()
    .allowExcessArguments();
  if (slots.some(takesText)) command.helpOption('--help');
  for (const field of flags) {
    const isOutput = field.name === 'path' && cli.output !== undefined;
    command.addOption(
      isOutput
        ? new Option('-o, --output <file>', field.schema.description).default(cli.output || undefined)
        : flagFor(field),
    );
  }
  if (page === OPEN) {
    const meaning = 'How long the browser stays without a command; 30m by default, and 0 for no limit';
    command.option('--idle-timeout <duration>', meaning, durationArgument);
  }
  return command.action(() => {
    const given = command.opts();
    const isJpeg = given.type === 'jpeg' || given.quality !== undefined;
    const isDefault = command.getOptionValueSource('output') === 'default';
    const path = isDefault && isJpeg ? given.output.replace(/\.png$/, '.jpg') : (given.output ?? given.path);
    const flagged = flags.flatMap(({ name }) => {
      const value = name === 'path' ? path : given[name];
      return value === undefined ? [] : [[name, value]];
    });
    const words = wordsOf(command);
    if (cli.output !== undefined && OUTPUT_NAME.test(words[0] ?? '')) {
      throw new UsageError(`${words[0]} is no URL. To save under that name, put -o before it.`);
    }
    const url = !hasOwnUrl && startsWithUrl(slots, words) ? words.shift() : undefined;
    const params = { ...Object.fromEntries(flagged), ...fillSlots(slots, words, `clicker ${subcommand} ${usage}`) };
    validateUsage(subcommand, declared.params, params);
    const step = {
      subcommand,
      name,
      params,
      url,
      launch: launchOptionsOf(command, cwd),
      idleTimeout: given.idleTimeout,
    };
    if (namesItsPage(step) && program.opts().session !== undefined) {
      throw new UsageError(
        `With a URL, ${subcommand} runs in a browser of its own, so it takes no --session. To go to that URL in the session, use clicker open.`,
      );
    }
    return onStep(step, command);
  });
}

/** Adds `open` and the commands of the table. */
export function addPageCommands(program: Subcommand, onStep: OnStep): void {
  for (const page of PAGE_COMMANDS) addLaunchFlags(addCommand(program, page, onStep));
}

/** Reads the command line of a page command, and neither runs nor prints anything. */
export function parseStep(subcommand: string | undefined, args: string[], cwd: string): Step {
  const page = PAGE_COMMANDS.find((page) => page.subcommand === subcommand);
  if (!page) throw new UsageError('this is no page command. See clicker --help.');
  const program = rootCommand(() => {
    throw new UsageError('--help is no step.');
  });
  let parsed: Step | undefined;
  const keep = (step: Step): void => {
    parsed = step;
  };
  const command = addCommand(program, page, keep, cwd);
  // Making the browser’s flags would be most of the time that a warm command spends here.
  if (args.some((word) => word.startsWith('--'))) addLaunchFlags(command);
  try {
    program.parse(args, { from: 'user' });
  } catch (error) {
    throw usageErrorFrom(error);
  }
  if (!parsed) throw new UsageError('this is no page command. See clicker --help.');
  return parsed;
}
