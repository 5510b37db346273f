import { resolve } from 'node:path';
import { unescape as percentDecode } from 'node:querystring';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { z } from 'zod';
import { parseDuration } from '#protocol/duration.ts';
import { messageOf } from '#protocol/failure.ts';
import { type Field, fieldsOf, type JsonSchema, toJsonSchema } from '#protocol/json-schema.ts';
import { type LaunchOptions, launchOptions } from '#protocol/launch.ts';
import { kebab } from '#protocol/text.ts';
import { validate } from '#protocol/validate.ts';
import { UsageError } from './output.ts';

const DURATIONS = ['timeout', 'delay'];
/** The launch options that name a file. */
const PATHS = ['executablePath', 'secrets', 'storageState', 'initScripts'];

const NUMBER = String.raw`\s*([+-]?\d+(?:\.\d+)?)\s*`;

/** Objects that have a shorter form than JSON, by the parameter's name. */
const SHORT_FORMS: Record<string, { hint: string; example: string; read(word: string): object | undefined }> = {
  viewport: {
    hint: 'WxH',
    example: '390x844',
    read(word) {
      const [, width, height] = /^(\d+)\s*[x×,]\s*(\d+)$/i.exec(word) ?? [];
      return width ? { width: Number(width), height: Number(height) } : undefined;
    },
  },
  geolocation: {
    hint: 'lat,lon',
    example: '52.52,13.40',
    read(word) {
      const [, latitude, longitude] = new RegExp(`^${NUMBER},${NUMBER}$`).exec(word) ?? [];
      return latitude ? { latitude: Number(latitude), longitude: Number(longitude) } : undefined;
    },
  },
  proxy: {
    hint: 'url',
    example: 'http://host:3128',
    read(word) {
      const [, scheme = '', username, password, host] = /^(\w+:\/\/)?([^:@/]*)(?::(.*))?@([^@]*)$/.exec(word) ?? [];
      if (username === undefined) return { server: word };
      return { server: scheme + host, username: percentDecode(username), password: percentDecode(password ?? '') };
    },
  },
};

export function durationArgument(text: string): number {
  const ms = parseDuration(text);
  if (ms === undefined) throw new InvalidArgumentError('Write a duration as 500ms, 5s or 2m, or 0 for no limit.');
  return ms;
}

export function portArgument(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

function takesText(schema: JsonSchema): boolean {
  return schema.type === 'string' || (schema.anyOf ?? []).some(takesText);
}

export function itemsOf({ items }: JsonSchema): JsonSchema {
  return typeof items === 'object' && !Array.isArray(items) ? items : {};
}

/** Reads a word of the command line as the value that a schema wants. */
export function readWord(schema: JsonSchema, word: string): unknown {
  if (takesText(schema)) return word;
  try {
    return JSON.parse(word);
  } catch {
    // The schema's own check then says what was expected.
    return word;
  }
}

/** The flag for a parameter. A list is given by repeating its flag, and an object as JSON. */
export function flagFor({ name, schema }: Field): Option {
  const flag = `--${kebab(name)}`;
  const description = schema.description ?? '';
  if (schema.type === 'boolean') {
    const [, meaning] = /^(.*); true by default$/.exec(description) ?? [];
    return meaning
      ? new Option(`--no-${kebab(name)}`, `Do not ${meaning.toLowerCase()}`)
      : new Option(flag, description);
  }
  if (DURATIONS.includes(name)) {
    return new Option(`${flag} <duration>`, description.replace(' in milliseconds', ', such as 500ms or 5s')).argParser(
      durationArgument,
    );
  }
  const short = schema.type === 'object' ? SHORT_FORMS[name] : undefined;
  if (short) {
    return new Option(`${flag} <${short.hint}>`, `${description}, such as ${short.example}`).argParser((word) => {
      const value = word.startsWith('{') ? readWord(schema, word) : short.read(word);
      if (value === undefined) throw new InvalidArgumentError(`Write it as ${short.example}.`);
      return value;
    });
  }
  if (schema.type === 'array') {
    const items = itemsOf(schema);
    // No word of a fixed set holds a comma.
    const read = (word: string): unknown[] => (items.enum ? word.split(/\s*,\s*/) : [readWord(items, word)]);
    return new Option(`${flag} <value>`, `${description} (repeat for more)`).argParser(
      (word, earlier: unknown[] = []) => [...earlier, ...read(word)],
    );
  }
  const hint =
    schema.enum?.join('|') ?? (schema.type === 'object' ? 'json' : schema.type === 'integer' ? 'number' : 'value');
  return new Option(`${flag} <${hint}>`, description).argParser((word) => readWord(schema, word));
}

/** Like `validate`, where wrong values mean a wrong command line. */
export function validateUsage<Schema extends z.ZodObject>(
  what: string,
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  try {
    return validate(what, schema, input);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

let launchFields: Field[] | undefined;
const LAUNCH_GROUP = 'Browser options:';

export function isLaunchFlag(option: Option): boolean {
  return option.helpGroupHeading === LAUNCH_GROUP;
}

function optionOf(command: Command, name: string): Option | undefined {
  const flag = `--${kebab(name)}`;
  return command.options.find(({ long }) => long === flag);
}

/** Gives a subcommand that starts a browser the flags for that, but for those that are its own parameters. */
export function addLaunchFlags(command: Command): Command {
  launchFields ??= fieldsOf(toJsonSchema(launchOptions));
  for (const field of launchFields) {
    const isTaken = field.name === 'headless' || optionOf(command, field.name);
    if (!isTaken) command.addOption(flagFor(field).helpGroup(LAUNCH_GROUP));
  }
  return command;
}

/** A path is made absolute, so that it means the same to a background browser. A bare program name is left for PATH. */
function absolute(name: string, value: unknown, cwd: string): unknown {
  if (Array.isArray(value)) return value.map((item) => absolute(name, item, cwd));
  if (typeof value !== 'string' || !PATHS.includes(name)) return value;
  const isProgram = name === 'executablePath' && !/[\\/]/.test(value) && Bun.which(value) !== null;
  return isProgram || value === '' ? value : resolve(cwd, value);
}

let privateOptions: object | undefined;

/** The client passes options that may hold a password in the environment, since anyone can read a command line. */
function takePrivateOptions(): object | undefined {
  privateOptions ??= JSON.parse(process.env.VIBIUM_PRIVATE_OPTIONS ?? '{}');
  delete process.env.VIBIUM_PRIVATE_OPTIONS;
  return privateOptions;
}

export function launchOptionsOf(command: Command, cwd: string = process.cwd()): LaunchOptions {
  const flags = command.optsWithGlobals();
  const entries = Object.keys(launchOptions.shape).flatMap((name) => {
    const option = optionOf(command, name);
    const value = option && !isLaunchFlag(option) ? undefined : flags[option?.attributeName() ?? name];
    return value === undefined ? [] : [[name, absolute(name, value, cwd)]];
  });
  return validateUsage('the browser', launchOptions, { ...takePrivateOptions(), ...Object.fromEntries(entries) });
}

/** The names of the options in `given` that `settled` does not have with the same value. */
export function differingFlags(given: LaunchOptions, settled: LaunchOptions): string[] {
  return Object.entries(given).flatMap(([name, value]) =>
    Bun.deepEquals(value, Reflect.get(settled, name)) ? [] : name,
  );
}
