// `node scripts/run.mjs mcp-conformance [scenario…]`: runs the MCP project’s server scenarios on `clicker mcp --http`.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, BUN, ROOT, run, step } from './commands.mjs';

const VERSION = '0.1.16';
/** It brings over a hundred packages that nothing else needs, so it stays out of the lockfile. */
const FOLDER = join(ROOT, 'node_modules/.cache', `mcp-conformance-${VERSION}`);
const SUITE = join(FOLDER, 'node_modules/@modelcontextprotocol/conformance/dist/index.js');

/** The rest call the tools of the suite's own sample server, or need prompts, resources, logging or completion. */
const SCENARIOS = [
  'server-initialize',
  'ping',
  'tools-list',
  'server-sse-multiple-streams',
  'dns-rebinding-protection',
];

if (!existsSync(SUITE)) {
  const flags = ['--prefix', FOLDER, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  step('Installing the suite', 'npm', ['install', ...flags, `@modelcontextprotocol/conformance@${VERSION}`], {
    shell: process.platform === 'win32',
  });
}

// The suite cannot send a token.
const env = { ...process.env, VIBIUM_TOKEN: '' };
const server = Bun.spawn([BINARY, 'mcp', '--http', '--port', '0', '--headless', '--json', '--quiet'], { env });
try {
  const { value } = await server.stdout.getReader().read();
  if (!value) throw new Error('The server did not start.');
  const { url } = JSON.parse(Buffer.from(value).toString());
  const scenarios = process.argv.length > 2 ? process.argv.slice(2) : SCENARIOS;
  // On Node it would need version 22, which the project does not ask for.
  const failed = scenarios.filter((name) => run(BUN, [SUITE, 'server', '--url', url, '--scenario', name]) !== 0);
  console.log(`\n${scenarios.length - failed.length} of ${scenarios.length} scenarios passed.`);
  if (failed.length > 0) console.log(`Failed: ${failed.join(', ')}`);
  process.exitCode = failed.length > 0 ? 1 : 0;
} finally {
  server.kill('SIGINT');
  await server.exited;
}
