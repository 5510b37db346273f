import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError } from '@modelcontextprotocol/sdk/types.js';
import { messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { quote } from '#protocol/text.ts';
import { VERSION } from '#protocol/version.ts';
import { Agent } from '../engine/agent/agent.ts';
import type { Folders } from '../engine/safety/folders.ts';
import { remoteFolders } from '../hosting/client-folder.ts';
import { INSTRUCTIONS } from './instructions.ts';
import { Progress } from './progress.ts';
import type { Tool } from './tool.ts';
import { allTools } from './tools.ts';

export interface ServerOptions {
  launch: LaunchOptions;
  /** Where tools save files. */
  outputFolder: string;
  /** More folders in which files may be read and written. */
  allowedFolders: string[];
  timeout: number | undefined;
  /** The groups of tools to offer beside the usual ones. */
  groups: string[];
  /** The client is on another machine, so its roots and our working folder are no concern of each other's. */
  isRemote?: boolean;
  /** Called as a tool begins. What it gives is disposed of when the tool ends. */
  onCall?(): Disposable;
}

const ROOTS_LIMIT_MS = 5000;

async function rootsOf(server: Server): Promise<string[]> {
  if (!server.getClientCapabilities()?.roots) return [];
  const { roots } = await server.listRoots(undefined, { timeout: ROOTS_LIMIT_MS }).catch(() => ({ roots: [] }));
  return roots.flatMap(({ uri }) => (uri.startsWith('file:///') ? fileURLToPath(uri) : []));
}

function foldersOf(server: Server, { outputFolder, allowedFolders, isRemote }: ServerOptions): Folders {
  if (isRemote) return remoteFolders([outputFolder, ...allowedFolders]);
  // Some hosts start their servers at the root of the disk, which is nobody's working folder.
  const working = dirname(process.cwd()) === process.cwd() ? [] : [process.cwd()];
  return {
    readable: async () => [...working, ...(await rootsOf(server)), outputFolder, ...allowedFolders],
    writable: [outputFolder, ...allowedFolders],
    advice: 'The user can allow more by starting the server with --allow-folder <folder>.',
  };
}

/** How a remote client's browser is started is for whoever runs the server to say. */
function withoutLaunchOptions(tool: Tool): Tool {
  if (tool.listing.name !== 'browser_launch') return tool;
  const call: Tool['call'] = (args, context) => {
    tool.check(args);
    return tool.call({}, context);
  };
  return { ...tool, call, listing: { ...tool.listing, inputSchema: { type: 'object', properties: {} } } };
}

/** An MCP server for one client, and the way to end it with that client's browser. */
export function createServer(options: ServerOptions): { server: Server; close(): Promise<void> } {
  const { launch, outputFolder, timeout, groups } = options;
  const server = new Server(
    { name: 'vibium', version: VERSION },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );
  const progress = new Progress();
  const agent = new Agent({
    launch,
    reader: 'model',
    downloadFolder: outputFolder,
    folders: foldersOf(server, options),
    onProgress: ({ message }) => progress.tell(message),
  });
  const running = new Set<Promise<unknown>>();
  let known: Tool[] | undefined;
  const tools = (): Tool[] => {
    known ??= options.isRemote ? allTools().map(withoutLaunchOptions) : allTools();
    return known;
  };
  const isOffered = ({ group }: Tool): boolean => group === undefined || groups.includes(group);
  const toolNamed = (name: string): Tool => {
    const tool = tools().find(({ listing }) => listing.name === name);
    if (tool && isOffered(tool)) return tool;
    const why = tool
      ? `The tool ${name} needs a server that is started with --tools ${tool.group}.`
      : `There is no tool ${quote(name)}.`;
    throw new McpError(ErrorCode.InvalidParams, why);
  };

  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: tools()
      .filter(isOffered)
      .map(({ listing }) => listing),
  }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal, sendNotification }) => {
    const tool = toolNamed(params.name);
    using _ = progress.follow(params._meta?.progressToken, sendNotification);
    using _busy = options.onCall?.();
    const { promise: ended, resolve: end } = Promise.withResolvers<void>();
    running.add(ended);
    try {
      return { content: await tool.call(params.arguments ?? {}, { agent, outputFolder, signal, timeout, toolNamed }) };
    } catch (error) {
      return { content: [{ type: 'text', text: messageOf(error) }], isError: true };
    } finally {
      running.delete(ended);
      end();
    }
  });
  const close = async (): Promise<void> => {
    await server.close();
    await Promise.all([agent.quit(), ...running]);
    // A call that was under way may have started another browser.
    await agent.quit();
  };
  return { server, close };
}
