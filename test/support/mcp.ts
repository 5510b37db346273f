import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { BINARY } from './clicker.ts';

/** Starts `clicker mcp` under the SDK's own client. Use it with `await using`, or call `close`. */
export async function startMcp(
  args = [],
  { env = {}, cwd = undefined, client = new Client({ name: 'test', version: '1' }) } = {},
) {
  const transport = new StdioClientTransport({
    command: BINARY,
    args: ['mcp', '--headless', ...args],
    env: { ...process.env, ...env },
    cwd,
    stderr: 'pipe',
  });
  let stderr = '';
  transport.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  await client.connect(transport);

  /** Calls `browser_<name>`, and gives the result with its words joined as `text`. */
  const call = async (name, params = {}, options?) => {
    const result = await client.callTool({ name: `browser_${name}`, arguments: params }, undefined, options);
    return { ...result, text: result.content.flatMap((block) => block.text ?? []).join('\n') };
  };
  const expecting = (isError) => async (name, params?) => {
    const result = await call(name, params);
    if (Boolean(result.isError) !== isError)
      throw new Error(`${name} should ${isError ? '' : 'not '}fail: ${result.text}`);
    return result.text;
  };
  const close = () => client.close();
  return {
    client,
    call,
    /** The text of a call that must succeed, or must fail. */
    ok: expecting(false),
    fails: expecting(true),
    pid: transport.pid,
    stderr: () => stderr,
    close,
    [Symbol.asyncDispose]: close,
  };
}
