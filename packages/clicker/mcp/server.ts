import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError } from '@modelcontextprotocol/sdk/types.js';
import { messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { quote } from '#protocol/text.ts';
import { VERSION } from '#protocol/version.ts';
import { Agent } from '../engine/agent/agent.ts';
import { allTools } from './tools.ts';

export interface ServerOptions {
  launch: LaunchOptions;
  /** The only folder in which tools write. */
  outputFolder: string;
  timeout: number | undefined;
}

/** An MCP server for one client, with the agent that holds that client's browser. */
export function createServer({ launch, outputFolder, timeout }: ServerOptions): { server: Server; agent: Agent } {
  const server = new Server({ name: 'vibium', version: VERSION }, { capabilities: { tools: {} } });
  const agent = new Agent({ launch, downloadFolder: outputFolder });
  const tools = allTools();

  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: tools.map(({ listing }) => listing) }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal }) => {
    const tool = tools.find(({ listing }) => listing.name === params.name);
    if (!tool) throw new McpError(ErrorCode.InvalidParams, `There is no tool ${quote(params.name)}.`);
    try {
      const options = { signal, defaultTimeout: timeout };
      return { content: await tool.call(params.arguments ?? {}, { agent, outputFolder, options }) };
    } catch (error) {
      return { content: [{ type: 'text', text: messageOf(error) }], isError: true };
    }
  });
  return { server, agent };
}
