import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'gpt-tokenizer/encoding/o200k_base';
import { BINARY } from '../commands.mjs';
import type { Stage } from './peers.ts';
import { confirm, record, type Samples, timed } from './samples.ts';

const NOTHING = Bun.which('true') ?? 'true';

interface Tool {
  /** Each is run as its native binary, which is what its installed bin is. */
  program(stage: Stage): string;
  open(stage: Stage): string[];
  ref: RegExp;
  url: string[];
}

export const tools: Record<string, Tool> = {
  Vibium: {
    program: () => BINARY,
    open: ({ browser }) => ['--headless', '--executable-path', browser],
    ref: /"Add one" @(e\d+)/,
    url: ['url'],
  },
  'agent-browser': {
    program({ folder }) {
      const path = join(folder, `node_modules/agent-browser/bin/agent-browser-${process.platform}-${process.arch}`);
      chmodSync(path, 0o755);
      return path;
    },
    open: () => [],
    ref: /"Add one".*?ref=(e\d+)/,
    url: ['get', 'url'],
  },
};

export async function cliRound(
  name: string,
  stage: Stage,
  { origin }: { origin: string },
  samples: Samples,
): Promise<void> {
  const tool = tools[name];
  if (!tool) return;
  const program = tool.program(stage);
  const session = `bench${process.pid}`;
  const env = {
    ...stage.env,
    VIBIUM_SESSION: session,
    AGENT_BROWSER_SESSION: session,
    AGENT_BROWSER_EXECUTABLE_PATH: stage.browser,
  };
  const options = { env, cwd: stage.folder };
  const run = (...args: string[]): string => {
    const { stdout, success } = Bun.spawnSync([program, ...args], options);
    confirm(success, `${args[0]}: ${stdout}`);
    return stdout.toString();
  };
  // The page is served by this process, which must not block meanwhile.
  await Bun.spawn([program, 'open', `${origin}/list`, ...tool.open(stage)], options).exited;
  try {
    const ref = `@${tool.ref.exec(run('snapshot'))?.[1]}`;
    await Bun.sleep(2000);
    for (let count = 1; count <= 15; count++) {
      const seen = await timed(samples, 'Click and see the result, warm', () => {
        const reply = run('click', ref);
        return reply.includes(`Count: ${count}`) ? reply : reply + run('snapshot');
      });
      confirm(seen.includes(`Count: ${count}`), 'the new count');
      record(samples, 'Click and see the result, tokens', encode(seen).length);
      await timed(samples, 'Start a program that does nothing', () => Bun.spawnSync([NOTHING], options));
      confirm((await timed(samples, 'Print the URL, warm', () => run(...tool.url))).includes('/list'), 'the URL');
    }
  } finally {
    run('close');
  }
}
