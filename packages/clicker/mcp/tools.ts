import { resolve } from 'node:path';
import { z } from 'zod';
import type { Command } from '#protocol/command.ts';
import { launchOptions } from '#protocol/launch.ts';
import { type CommandName, commandEntries } from '#protocol/table.ts';
import { kebab } from '#protocol/text.ts';
import { validate } from '#protocol/validate.ts';
import { batchTool } from './batch.ts';
import { hints, schemaOf, type Tool, words } from './tool.ts';

/** An agent would rather hear what is wrong than wait. */
const ACTION_TIMEOUT_MS = 5000;
/** Models refuse larger images, or shrink them at the same price. */
const INLINE_IMAGE_SIDE = 2000;

/** Whether a command's time goes into work, such as loading, rather than into waiting for an element. */
function takesItsTime(name: CommandName, { params }: Command): boolean {
  return name === 'evaluate' || !['selector', 'loadState'].some((field) => field in params.shape);
}

function toolOf(name: CommandName, declared: Command, mcp: NonNullable<Command['mcp']>): Tool {
  const toolName = `browser_${mcp.name ?? kebab(name, '_')}`;
  const isReadOnly = !declared.acts && !mcp.isDestructive;
  const waits = declared.acts
    ? mcp.params.includes('selector') || name === 'navigate'
    : name === 'find' || name === 'waitFor';
  const paramsOf = ({ filename, ...args }: Record<string, unknown>): Record<string, unknown> =>
    filename === undefined ? args : { ...args, [mcp.params.includes('path') ? 'path' : 'filename']: filename };
  const check = (args: Record<string, unknown>): void => void validate(toolName, declared.params, paramsOf(args));
  return {
    listing: {
      name: toolName,
      description: declared.description,
      inputSchema: schemaOf(declared.params, waits ? [...mcp.params, 'timeout'] : mcp.params),
      annotations: hints(isReadOnly, !mcp.isHarmless),
    },
    group: mcp.group,
    check,
    async call(args, { agent, outputFolder, signal, timeout }) {
      // A wrong call must not start a browser.
      check(args);
      const params = paramsOf(args);
      if (typeof params.scriptPath === 'string') params.scriptPath = resolve(outputFolder, params.scriptPath);
      if (typeof params.path === 'string') params.path = resolve(outputFolder, params.path);
      else if (name === 'screenshot')
        params.maxSide = Math.min(Number(params.maxSide ?? INLINE_IMAGE_SIDE), INLINE_IMAGE_SIDE);
      const defaultTimeout = timeout ?? (takesItsTime(name, declared) ? undefined : ACTION_TIMEOUT_MS);
      const { result, text } = await agent.run(name, params, { signal, defaultTimeout });
      if (!('mimeType' in result && 'data' in result && result.data)) return words(text || 'Done.');
      return [...words(text), { type: 'image', data: result.data, mimeType: result.mimeType }];
    },
  };
}

const launchParams = launchOptions.pick({ headless: true });
const noParams = z.strictObject({});

const launchTool: Tool = {
  listing: {
    name: 'browser_launch',
    description: 'Start the browser. Optional: any tool starts one.',
    inputSchema: schemaOf(launchParams, ['headless']),
    annotations: hints(false, false),
  },
  check: (args) => validate('browser_launch', launchParams, args),
  call: async (args, { agent }) => words(await agent.launch(validate('browser_launch', launchParams, args))),
};

const quitTool: Tool = {
  listing: {
    name: 'browser_quit',
    description: 'Close the browser.',
    inputSchema: schemaOf(noParams, []),
    annotations: hints(false, true),
  },
  check: (args) => validate('browser_quit', noParams, args),
  call: async (_, { agent }) => words(await agent.quit()),
};

/** Every tool, of every group. */
export function allTools(): Tool[] {
  const declared = commandEntries().flatMap(([name, command]) =>
    command.mcp ? toolOf(name, command, command.mcp) : [],
  );
  return [launchTool, ...declared, batchTool, quitTool];
}

export function toolGroups(): string[] {
  return [...new Set(commandEntries().flatMap(([, { mcp }]) => mcp?.group ?? []))];
}
