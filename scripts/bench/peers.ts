import { chmodSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { $ } from 'bun';
import { BINARY, step } from '../commands.mjs';

export const PEERS = {
  'playwright-core': '1.66.1',
  'puppeteer-core': '26.3.0',
  vibium: '26.8.21',
  '@playwright/mcp': '0.0.86',
  'chrome-devtools-mcp': '1.13.0',
  'agent-browser': '0.41.2',
};

/** Where the peers are, and what they all run with. */
export interface Stage {
  folder: string;
  /** The same browser for everyone, kept off the network. */
  browser: string;
  env: Record<string, string | undefined>;
}

function writeScript(path: string, command: string): void {
  writeFileSync(path, `#!/bin/sh\nexec ${command} "$@"\n`);
  chmodSync(path, 0o755);
}

/** Installs the peers in a folder of their own, once. */
export async function setStage(): Promise<Stage> {
  const folder = join(tmpdir(), `vibium-peers-${process.getuid?.()}-${Bun.hash(JSON.stringify(PEERS)).toString(36)}`);
  if (!existsSync(join(folder, 'node_modules/.package-lock.json'))) {
    await Bun.write(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies: PEERS }));
    step(
      'Installing the peers',
      'npm',
      ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'],
      { cwd: folder },
    );
  }
  const { browser: real, chromedriver } = await $`${BINARY} paths --json`.json();
  // Vibium 26.8 looks for its browser and chromedriver in this layout.
  const cache = join(folder, 'cache/chrome-for-testing/1.0.0.0');
  mkdirSync(cache, { recursive: true });
  const flags = [
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  writeScript(join(cache, 'chrome'), [real, ...flags].map($.escape).join(' '));
  if (chromedriver) writeScript(join(cache, 'chromedriver'), $.escape(chromedriver));
  const env = {
    ...process.env,
    VIBIUM_CACHE_DIR: join(folder, 'cache'),
    VIBIUM_CHROME_ARGS: process.getuid?.() === 0 ? '--no-sandbox' : '',
    VIBIUM_SKIP_BROWSER_DOWNLOAD: '1',
    CHROME_DEVTOOLS_MCP_NO_UPDATE_CHECKS: '1',
    CHROME_DEVTOOLS_MCP_NO_USAGE_STATISTICS: '1',
  };
  return { folder, browser: join(cache, 'chrome'), env };
}
