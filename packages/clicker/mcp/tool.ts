import type { ContentBlock, Tool as Listing } from '@modelcontextprotocol/sdk/types.js';
import type { z } from 'zod';
import { fieldsOf, type JsonSchema, toJsonSchema } from '#protocol/json-schema.ts';
import type { Agent } from '../engine/agent/agent.ts';

export interface ToolContext {
  agent: Agent;
  outputFolder: string;
  signal: AbortSignal;
  /** The server's `--timeout`. */
  timeout: number | undefined;
  /** The tool of a name, if this server offers it. Otherwise it throws, and says why not. */
  toolNamed(name: string): Tool;
}

export interface Tool {
  listing: Listing;
  /** Offered only under `--tools` with this name. */
  group?: string;
  /** Throws if the arguments are wrong, and does nothing else. */
  check(args: Record<string, unknown>): void;
  call(args: Record<string, unknown>, context: ToolContext): Promise<ContentBlock[]>;
}

/** Parameters that their names and the server's instructions explain. Every tool has them, so each word counts. */
const SELF_EVIDENT = [
  'selector',
  'timeout',
  'text',
  'button',
  'modifiers',
  'x',
  'y',
  'files',
  'fullPage',
  'loadState',
  'state',
];

export function words(text: string): ContentBlock[] {
  return text ? [{ type: 'text', text }] : [];
}

/** A schema without the limits that a model never comes near. Calls are checked against the whole one. */
function plain(schema: JsonSchema): JsonSchema {
  const dropped = ['minimum', 'maximum', 'exclusiveMinimum', 'minLength', 'minItems', 'propertyNames'];
  return JSON.parse(JSON.stringify(schema), (key, value: unknown) =>
    dropped.includes(key) || (key === 'additionalProperties' && value === false) ? undefined : value,
  );
}

export function schemaOf(params: z.ZodObject, shown: string[]): Listing['inputSchema'] {
  const fields = fieldsOf(toJsonSchema(params))
    .filter(({ name }) => shown.includes(name))
    .map((field) => (field.name === 'path' ? { ...field, name: 'filename' } : field));
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  const properties = fields.map(({ name, schema }) => [
    name,
    plain(SELF_EVIDENT.includes(name) ? { ...schema, description: undefined } : schema),
  ]);
  return { type: 'object', properties: Object.fromEntries(properties), ...(required.length > 0 ? { required } : {}) };
}

export function hints(isReadOnly: boolean, isDestructive: boolean): Listing['annotations'] {
  return isReadOnly ? { readOnlyHint: true } : { readOnlyHint: false, destructiveHint: isDestructive };
}
