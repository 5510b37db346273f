import type { z } from 'zod';
import { events } from '#protocol/events.ts';
import { fieldsOf, type JsonSchema, toJsonSchema } from '#protocol/json-schema.ts';
import { launchOptions } from '#protocol/launch.ts';
import { commandEntries } from '#protocol/table.ts';

function comment(text: string | undefined): string {
  return text ? `/** ${text.replaceAll('*/', '*\\/')} */\n` : '';
}

/** A JSON schema as a TypeScript type. */
export function typeOf(schema: JsonSchema | boolean | undefined, withComments = true): string {
  if (typeof schema !== 'object') return 'Json';
  const inner = (part: JsonSchema | boolean | undefined): string => typeOf(part, withComments);
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) return alternatives.map(inner).join(' | ');
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (Array.isArray(schema.type)) return schema.type.map((type) => inner({ ...schema, type })).join(' | ');
  if (schema.type === 'array') {
    const item = Array.isArray(schema.items) ? 'Json' : inner(schema.items);
    return /^\w+$/.test(item) ? `${item}[]` : `(${item})[]`;
  }
  if (schema.type !== 'object') return schema.type === 'integer' ? 'number' : (schema.type ?? 'Json');
  if (!schema.properties) return `Record<string, ${inner(schema.additionalProperties)}>`;
  const fields = fieldsOf(schema).map(
    ({ name, schema, required }) =>
      `${withComments ? comment(schema.description) : ''}${name}${required ? '' : '?'}: ${inner(schema)}`,
  );
  return withComments ? `{\n${fields.join(';\n')}\n}` : `{ ${fields.join(', ')} }`;
}

/** The command table as plain types, so that the client's declarations need no zod. */
export function clientTypes(): string {
  const type = (schema: z.ZodType): string => typeOf(toJsonSchema(schema));
  const commands = commandEntries().map(
    ([name, { params, result }]) => `${name}: { params: ${type(params)}; result: ${type(result)} };`,
  );
  return [
    '// Generated from the command table by the build.',
    "import type { Json } from '../../protocol/values.ts';",
    `export interface BrowserOptions ${type(launchOptions)}`,
    `export interface Commands {\n${commands.join('\n')}\n}`,
    `export interface Events {\n${Object.entries(events)
      .map(([name, schema]) => `${name}: ${type(schema)};`)
      .join('\n')}\n}`,
    '',
  ].join('\n');
}
