import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { encode } from 'gpt-tokenizer/encoding/o200k_base';
import { BINARY } from '../commands.mjs';
import { residentMegabytes } from '../soak/processes.ts';
import type { Stage } from './peers.ts';
import { confirm, record, type Samples, timed } from './samples.ts';

type Ask = (tool: string, args?: Record<string, unknown>) => Promise<string>;

interface Server {
  command(stage: Stage): string[];
  go(ask: Ask, url: string): Promise<string>;
  snapshot(ask: Ask): Promise<string>;
  /** Finds the button's ref in a snapshot. */
  ref: RegExp;
  click(ask: Ask, ref: string): Promise<string>;
}

export const servers: Record<string, Server> = {
  Vibium: {
    command: ({ browser }) => [BINARY, 'mcp', '--headless', '--executable-path', browser],
    go: (ask, url) => ask('browser_navigate', { url }),
    snapshot: (ask) => ask('browser_snapshot'),
    ref: /"Add one" (@e\d+)/,
    click: (ask, selector) => ask('browser_click', { selector }),
  },
  'Playwright MCP': {
    command: ({ folder, browser }) => [
      'node',
      join(folder, 'node_modules/.bin/playwright-mcp'),
      '--headless',
      '--isolated',
      '--viewport-size=1280x720',
      '--executable-path',
      browser,
    ],
    go: (ask, url) => ask('browser_navigate', { url }),
    snapshot: (ask) => ask('browser_snapshot'),
    ref: /"Add one".*?\[ref=(\w+)\]/,
    click: (ask, target) => ask('browser_click', { element: 'Add one', target }),
  },
  'chrome-devtools-mcp': {
    command: ({ folder, browser }) => [
      'node',
      join(folder, 'node_modules/.bin/chrome-devtools-mcp'),
      '--headless',
      '--isolated',
      '--viewport=1280x720',
      '--no-usage-statistics',
      '--no-performance-crux',
      '--executablePath',
      browser,
    ],
    go: (ask, url) => ask('navigate_page', { pageId: 1, url }),
    snapshot: (ask) => ask('take_snapshot', { pageId: 1 }),
    ref: /uid=(\S+) button "Add one"/,
    click: (ask, uid) => ask('click', { pageId: 1, uid, includeSnapshot: true }),
  },
};

/** One session with one MCP server. A step is a click, and then a snapshot if the click's reply does not show its result. */
export async function mcpRound(
  name: string,
  stage: Stage,
  site: { origin: string; pages: string[] },
  samples: Samples,
): Promise<void> {
  const server = servers[name];
  if (!server) return;
  const [command = '', ...args] = server.command(stage);
  const transport = new StdioClientTransport({
    command,
    args,
    env: Object(stage.env),
    cwd: stage.folder,
    stderr: 'ignore',
  });
  const client = new Client({ name: 'benchmark', version: '1' });
  const ask: Ask = async (tool, input = {}) => {
    const { content, isError } = await client.callTool({ name: tool, arguments: input });
    const text = Array.isArray(content) ? content.map((block) => block.text ?? '').join('\n') : '';
    confirm(!isError, `${tool}: ${text}`);
    return text;
  };
  try {
    const first = await timed(samples, 'Start to first snapshot', async () => {
      await client.connect(transport);
      await server.go(ask, `${site.origin}/list`);
      return server.snapshot(ask);
    });
    const ref = server.ref.exec(first)?.[1] ?? '';
    confirm(ref !== '', 'the button’s ref');
    await Bun.sleep(2000);
    record(samples, 'Server’s memory with one page open, MB', await residentMegabytes(transport.pid ?? 0));
    for (let count = 1; count <= 8; count++) {
      const seen = await timed(samples, 'Click and see the result', async () => {
        const reply = await server.click(ask, ref);
        return reply.includes(`Count: ${count}`) ? reply : reply + (await server.snapshot(ask));
      });
      confirm(seen.includes(`Count: ${count}`), 'the new count');
      record(samples, 'Click and see the result, tokens', encode(seen).length);
    }
    for (const url of site.pages) {
      await server.go(ask, url);
      const snapshot = await timed(samples, 'Default snapshot of the pages', () => server.snapshot(ask));
      confirm(/link|button/.test(snapshot), `the snapshot of ${url}`);
      const whole = name === 'Vibium' ? await ask('browser_snapshot', { budget: 0 }) : snapshot;
      record(samples, 'Default snapshot, tokens', encode(snapshot).length);
      record(samples, `Whole snapshot of ${url.split('/').at(-1)}, tokens`, encode(whole).length);
    }
    record(samples, 'Tool list, tokens', encode(JSON.stringify((await client.listTools()).tools)).length);
  } finally {
    await client.close();
  }
}
