import { Option, type Command as Subcommand } from 'commander';
import type { Command } from '#protocol/command.ts';
import { fieldsOf, toJsonSchema } from '#protocol/json-schema.ts';
import { type CommandName, commandEntries } from '#protocol/table.ts';
import { kebab } from '#protocol/text.ts';
import { addLaunchFlags, flagFor, launchOptionsOf, validateUsage } from '../flags.ts';
import { printResult, UsageError } from '../output.ts';
import { fillSlots, type Slot, startsWithUrl, takesText, usageOf } from './words.ts';

/** Runs one command in a browser of its own, which closes as the process exits. */
async function runOnce(
  subcommand: Subcommand,
  url: string | undefined,
  name: CommandName,
  params: { timeout?: number },
): Promise<void> {
  const { Agent } = await import('../engine/agent/agent.ts');
  const agent = new Agent({ launch: launchOptionsOf(subcommand), isOneShot: true });
  // The timeout is meant for the command, and a short one must not cut off the page's loading.
  if (url !== undefined)
    await agent.run('navigate', { url, timeout: params.timeout && Math.max(params.timeout, 30_000) });
  const { result, text } = await agent.run(name, params);
  printResult(result, text);
}

function addCommand(program: Subcommand, name: CommandName, declared: Command, cli: NonNullable<Command['cli']>): void {
  const fields = fieldsOf(toJsonSchema(declared.params)).filter((field) => field.name !== 'context');
  const slots = cli.args.flatMap((arg): Slot[] =>
    fields
      .filter(({ name }) => name === arg.replace('?', ''))
      .map((field) => ({ ...field, optional: arg.endsWith('?') })),
  );
  const flags = fields.filter((field) => !slots.some((slot) => slot.name === field.name));
  const hasOwnUrl = slots[0]?.name === 'url';
  const usage = `${hasOwnUrl ? '' : '[url] '}${usageOf(slots)}`.trim();
  const subcommand = program
    .command(cli.name ?? kebab(name))
    .description(declared.description)
    .helpGroup('Page commands:')
    .usage(`${usage} [options]`)
    // Text may begin with a dash, so `fillSlots` tells it from a mistyped flag.
    .allowUnknownOption()
    .allowExcessArguments();
  if (slots.some(takesText)) subcommand.helpOption('--help');
  for (const field of flags) {
    const isOutput = field.name === 'path' && cli.output !== undefined;
    subcommand.addOption(
      isOutput ? new Option('-o, --output <file>', field.schema.description).default(cli.output) : flagFor(field),
    );
  }
  addLaunchFlags(subcommand).action(async ({ output, ...given }: Record<string, unknown>) => {
    const words = [...subcommand.args];
    // Commander keeps the `--` that follows an unknown option.
    if (words.includes('--') && words.some((word) => /^-\D/.test(word) && word !== '--'))
      words.splice(words.indexOf('--'), 1);
    const url = !hasOwnUrl && startsWithUrl(slots, words) ? words.shift() : undefined;
    const line = `clicker ${subcommand.name()} ${usage}`;
    const flagged = flags.flatMap(({ name }) => {
      const value = name === 'path' ? (output ?? given.path) : given[name];
      return value === undefined ? [] : [[name, value]];
    });
    const params = { ...Object.fromEntries(flagged), ...fillSlots(slots, words, line) };
    validateUsage(subcommand.name(), declared.params, params);
    if (url === undefined && !hasOwnUrl) throw new UsageError(`Give the URL of a page first.\nUsage: ${line}`);
    await runOnce(subcommand, url, name, params);
  });
}

export function register(program: Subcommand): void {
  program.configureHelp({
    ...program.configureHelp(),
    subcommandTerm: (command) => `${command.name()} ${command.usage().replace('[options]', '').trim()}`,
  });
  for (const [name, declared] of commandEntries()) if (declared.cli) addCommand(program, name, declared, declared.cli);
}
