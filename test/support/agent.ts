import { afterAll, beforeAll } from 'bun:test';
import { encode } from 'gpt-tokenizer/encoding/o200k_base';
import { BROWSER } from './browser.ts';
import { startMcp } from './mcp.ts';
import { startSite } from './site.ts';

export const tokensOf = (text) => encode(text).length;

/** The ref that follows the first place where a reply holds these words. */
export function refAfter(text, words) {
  const ref = text.includes(words) ? /@e\d+/.exec(text.slice(text.indexOf(words)))?.[0] : undefined;
  if (!ref) throw new Error(`No ref after ${words} in:\n${text}`);
  return ref;
}

/** One MCP server and one site for a test file. `open` shows a page, and gives the reply to that. */
export function useAgent(args = [], options = {}) {
  const site = startSite();
  let mcp;
  beforeAll(async () => {
    mcp = await startMcp(['--timeout', '30s', ...(BROWSER ? ['--browser', BROWSER] : []), ...args], options);
  });
  afterAll(() => mcp?.close());
  return {
    site,
    open: (route) => mcp.ok('navigate', { url: site.serve(route) }),
    call: (...args) => mcp.call(...args),
    ok: (...args) => mcp.ok(...args),
    fails: (...args) => mcp.fails(...args),
    client: () => mcp.client,
  };
}
