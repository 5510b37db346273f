import { fileURLToPath } from 'node:url';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';

const checkout = fileURLToPath(new URL('../..', import.meta.url));
const client = new Client({ name: 'example', version: '1.0.0' });
await client.connect(
  new StdioClientTransport({ command: `${checkout}dist/clicker`, args: ['mcp'], cwd: checkout, env: process.env }),
);

for (const [name, args] of [
  ['browser_navigate', { url: './examples/demo/page.html' }],
  ['browser_type', { selector: 'label=Your name', text: 'Ada' }],
  ['browser_click', { selector: 'text=Greet' }],
  ['browser_quit', {}],
]) {
  const { content } = await client.callTool({ name, arguments: args });
  console.log(`> ${name} ${JSON.stringify(args)}\n${content[0].text}\n`);
}
await client.close();
