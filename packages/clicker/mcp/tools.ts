import { relative, resolve, sep } from 'node:path';
import type { ContentBlock, Tool as Listing } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import type { Command } from '#protocol/command.ts';
import { Failure } from '#protocol/failure.ts';
import { fieldsOf, toJsonSchema } from '#protocol/json-schema.ts';
import { launchOptions } from '#protocol/launch.ts';
import { type CommandName, commandEntries } from '#protocol/table.ts';
import { kebab, quote } from '#protocol/text.ts';
import { validate } from '#protocol/validate.ts';
import type { Agent } from '../engine/agent/agent.ts';
import type { CallOptions } from '../engine/call.ts';

export interface ToolContext {
  agent: Agent;
  outputFolder: string;
  options: CallOptions;
}

export interface Tool {
  listing: Listing;
  call(args: Record<string, unknown>, context: ToolContext): Promise<ContentBlock[]>;
}

function words(text: string): ContentBlock[] {
  return text ? [{ type: 'text', text }] : [];
}

function schemaOf(params: z.ZodObject, shown: string[]): Listing['inputSchema'] {
  const fields = fieldsOf(toJsonSchema(params)).filter(({ name }) => shown.includes(name));
  const named = fields.map((field) => (field.name === 'path' ? { ...field, name: 'filename' } : field));
  const required = named.filter((field) => field.required).map(({ name }) => name);
  const properties = Object.fromEntries(named.map(({ name, schema }) => [name, schema]));
  return { type: 'object', properties, ...(required.length > 0 ? { required } : {}) };
}

function inOutputFolder(folder: string, filename: unknown): string {
  const path = resolve(folder, String(filename));
  if (relative(folder, path).split(sep)[0] !== '..') return path;
  throw new Failure(
    'not allowed',
    `The filename ${quote(String(filename))} leads out of the output folder, ${folder}.`,
  );
}

function toolOf(name: CommandName, declared: Command, mcp: NonNullable<Command['mcp']>): Tool {
  return {
    listing: {
      name: `browser_${mcp.name ?? kebab(name, '_')}`,
      description: declared.description,
      inputSchema: schemaOf(declared.params, [...mcp.params, 'timeout']),
    },
    async call({ filename, path = filename, ...args }, { agent, outputFolder, options }) {
      const params = path === undefined ? args : { ...args, path: inOutputFolder(outputFolder, path) };
      // A wrong call must not start a browser.
      validate(name, declared.params, params);
      const { result, text } = await agent.run(name, params, options);
      if (!('mimeType' in result && result.data)) return words(text);
      return [...words(text), { type: 'image', data: result.data, mimeType: result.mimeType }];
    },
  };
}

const launchParams = launchOptions.pick({ headless: true });

export function allTools(): Tool[] {
  return [
    {
      listing: {
        name: 'browser_launch',
        description: 'Start the browser. Optional: any tool starts one.',
        inputSchema: schemaOf(launchParams, ['headless']),
      },
      call: async (args, { agent }) => words(await agent.launch(validate('browser_launch', launchParams, args))),
    },
    ...commandEntries().flatMap(([name, declared]) => (declared.mcp ? toolOf(name, declared, declared.mcp) : [])),
    {
      listing: { name: 'browser_quit', description: 'Close the browser.', inputSchema: schemaOf(z.object({}), []) },
      call: async (_, { agent }) => words(await agent.quit()),
    },
  ];
}
