import type { Command } from 'commander';
import { cacheFolder } from '../browser/installed/cache.ts';
import { findBrowser, findChromedriver } from '../browser/installed/find.ts';
import { addLaunchFlags, launchOptionsOf } from '../flags.ts';
import { printResult } from '../output.ts';

async function paths(): Promise<void> {
  const path = await findBrowser(undefined);
  const browser = path && (await Bun.file(path).exists()) ? path : null;
  const found = { cache: cacheFolder(), browser, chromedriver: findChromedriver() ?? null };
  const missing = path ? `not found (${path} does not exist)` : 'not found';
  printResult(
    found,
    `Cache: ${found.cache}\nBrowser: ${browser ?? missing}\nChromedriver: ${found.chromedriver ?? 'not found'}`,
  );
}

async function launchTest(_: object, command: Command): Promise<void> {
  const { openBrowser } = await import('../browser/open.ts');
  const { product, path, connection, headless } = await openBrowser(launchOptionsOf(command));
  printResult(
    { version: product, path, connection, headless },
    `Browser: ${product}${headless ? ' (headless)' : ''}\nPath: ${path}\nConnection: ${connection}`,
  );
}

async function bidiTest(_: object, command: Command): Promise<void> {
  const { openBrowser } = await import('../browser/open.ts');
  const { bidi } = await openBrowser(launchOptionsOf(command));
  const status = await bidi.send('session.status', {});
  printResult(status, `session.status: ${JSON.stringify(status)}`);
}

export function register(program: Command): void {
  const add = (usage: string, description: string): Command =>
    program.command(usage).description(description).helpGroup('Set-up and diagnosis:');
  add('paths', 'Print the cache folder, the browser and chromedriver.').action(paths);
  addLaunchFlags(add('launch-test', 'Start the browser, and print its version and how it is connected.')).action(
    launchTest,
  );
  addLaunchFlags(add('bidi-test', 'Start the browser, and print its answer to session.status.')).action(bidiTest);
  add('ws-test <url>', 'Send each line of stdin to a WebSocket, and print the replies.').action(async (url: string) =>
    (await import('./ws-test.ts')).wsTest(url),
  );
}
