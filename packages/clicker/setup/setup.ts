import { resolve } from 'node:path';
import { Failure, messageOf } from '#protocol/failure.ts';
import { log } from '../log.ts';
import { printResult } from '../output.ts';
import type { Fields, Format } from './format.ts';
import type { Host } from './hosts.ts';
import { isStrictJson, json } from './json.ts';
import { SettingsFile } from './settings-file.ts';
import { toml } from './toml.ts';

const NAME = 'vibium';

export interface SetupFlags {
  config?: string;
  dryRun?: boolean;
  headless?: boolean;
}

interface Plan {
  change: 'added' | 'updated' | 'unchanged';
  server: Fields;
  /** The fields that get another value, as they were. */
  replaced: Fields;
  text: string;
}

function tableOf(value: unknown, what: string): Fields {
  if (value === undefined) return {};
  if (typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date))
    return { ...value };
  throw new Error(`${what} is not a set of named values`);
}

/** The server is this very binary. Flags that the user gave it in an earlier entry are kept. */
function serverFor(host: Host, earlier: Fields, headless: boolean | undefined): Fields {
  const args: unknown[] = Array.isArray(earlier.args) && earlier.args[0] === 'mcp' ? earlier.args : ['mcp'];
  return {
    ...(host.isTyped && { type: 'stdio' }),
    command: process.execPath,
    args: headless && !args.includes('--headless') ? [...args, '--headless'] : args,
  };
}

function plan(host: Host, format: Format, before: string, headless: boolean | undefined): Plan {
  const settings = tableOf(format.parse(before), 'its top level');
  const servers = tableOf(settings[host.key], `its "${host.key}"`);
  const earlier = tableOf(servers[NAME], `its "${NAME}" entry`);
  if ('url' in earlier || 'httpUrl' in earlier) throw new Error(`its "${NAME}" entry is a server at a URL`);
  const server = serverFor(host, earlier, headless);
  const changes = Object.entries(server).filter(([field, value]) => !Bun.deepEquals(value, earlier[field]));
  const replaced = Object.fromEntries(
    changes.flatMap(([field]) => (field in earlier ? [[field, earlier[field]]] : [])),
  );
  if (changes.length === 0) return { change: 'unchanged', server, replaced, text: before };

  const text = format.set(before, host.key, NAME, Object.fromEntries(changes));
  const expected = { ...settings, [host.key]: { ...servers, [NAME]: { ...earlier, ...server } } };
  // Whatever the layout, the new text must mean the old settings and this one change.
  if (!means(format, text, expected))
    throw new Error(`its "${host.key}" is repeated, inline or dotted, and cannot be edited safely`);
  return { change: NAME in servers ? 'updated' : 'added', server, replaced, text };
}

function means(format: Format, text: string, expected: Fields): boolean {
  try {
    return Bun.deepEquals(format.parse(text), expected);
  } catch {
    return false;
  }
}

function headline({ change }: Plan, host: Host, file: string, dryRun: boolean): string {
  if (change === 'unchanged') return `${file} has this entry already:`;
  if (dryRun) return `Would ${change === 'added' ? 'add' : 'update'} this entry in ${file}:`;
  return `${change === 'added' ? 'Added' : 'Updated'} this entry in ${file}. Restart ${host.title} to use it.`;
}

export function setUp(host: Host, { config, dryRun = false, headless }: SetupFlags): void {
  const file = resolve(config ?? host.file());
  const format = host.format === 'toml' ? toml : json;
  const entryOf = (server: Fields): string => format.set('', host.key, NAME, server).trimEnd();
  let planned: Plan;
  try {
    const settings = new SettingsFile(file);
    planned = plan(host, format, settings.text, headless);
    if (!dryRun && planned.change !== 'unchanged') settings.write(planned.text);
  } catch (error) {
    const entry = entryOf(serverFor(host, {}, headless));
    const advice = `Mend that and run this again, or add the entry yourself:\n${entry}`;
    throw new Failure('invalid argument', `${file} was left as it is: ${messageOf(error)}. ${advice}`);
  }
  const { change, server, replaced, text } = planned;
  if (host.format === 'json' && !isStrictJson(text))
    log.warn(`${file} has comments or trailing commas. They are kept, but ${host.title} expects plain JSON.`);
  if (/[\\/](_npx|dlx|bunx-[^\\/]*)[\\/]/.test(process.execPath))
    log.warn(
      'This binary is in a package runner’s cache, which may be emptied. Install the package, and run setup from there.',
    );
  const lines = [headline(planned, host, file, dryRun), entryOf(server)];
  if (Object.keys(replaced).length > 0) lines.push(`In place of: ${JSON.stringify(replaced)}`);
  printResult({ file, change, dryRun, server, replaced }, lines.join('\n'));
}
