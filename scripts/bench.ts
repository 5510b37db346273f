// `npm run bench -- [--pages <folder>] [--rounds <n>] [--only library,mcp,cli,growth] [--alone]`: us and our peers, in turn.
import { cpus, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { $ } from 'bun';
import { messageOf } from '#protocol/failure.ts';
import { cliRound, tools } from './bench/cli-round.ts';
import { libraries } from './bench/drivers.ts';
import { growthRound } from './bench/growth.ts';
import { mcpRound, servers } from './bench/mcp-round.ts';
import { PEERS, type Stage, setStage } from './bench/peers.ts';
import { record, type Samples, tableOf } from './bench/samples.ts';
import { FIELDS, startSite } from './bench/site.ts';
import { ROOT } from './commands.mjs';
import { ensureBrowser } from './setup.mjs';

const { values: flags } = parseArgs({
  options: {
    pages: { type: 'string' },
    rounds: { type: 'string', default: '3' },
    only: { type: 'string', default: 'library,mcp,cli,growth' },
    alone: { type: 'boolean' },
  },
});

/** Libraries run under Node, as most of their users run them. */
async function libraryRound(
  name: string,
  { folder, browser, env }: Stage,
  { origin }: { origin: string },
  samples: Samples,
): Promise<void> {
  const entrypoints = [join(ROOT, 'scripts/bench/library-round.ts')];
  await Bun.build({ entrypoints, target: 'node', outdir: folder, naming: 'library-round.mjs' });
  const task = JSON.stringify({ name, origin, fields: FIELDS, places: { root: ROOT, peers: folder, browser } });
  const { stdout, stderr, exitCode } = await $`node ${join(folder, 'library-round.mjs')} ${task}`
    .env(env)
    .quiet()
    .nothrow();
  if (exitCode !== 0) throw new Error(stderr.toString());
  const round: Samples = JSON.parse(stdout.toString().trim().split('\n').at(-1) ?? '');
  for (const [task, values] of Object.entries(round)) for (const value of values) record(samples, task, value);
}

ensureBrowser();
const stage = await setStage();
const site = startSite(flags.pages && resolve(process.env.INIT_CWD ?? '.', flags.pages));
const suites = [
  { suite: 'library', contenders: Object.keys(libraries), round: libraryRound },
  { suite: 'mcp', contenders: Object.keys(servers), round: mcpRound },
  { suite: 'cli', contenders: Object.keys(tools), round: cliRound },
  { suite: 'growth', contenders: ['Vibium'], round: growthRound },
];

const versions = await Promise.all([stage.browser, 'node'].map((program) => $`${program} --version`.text()));
console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB; ${versions.map((text) => text.trim()).join('; Node ')}`,
);
console.log(
  `${Object.entries(PEERS)
    .map((peer) => peer.join(' '))
    .join(', ')}\nMedians (and quartiles), in ms unless named.`,
);
for (const { suite, contenders, round } of suites.filter(({ suite }) => flags.only.split(',').includes(suite))) {
  const results = Object.fromEntries(
    contenders.slice(0, flags.alone ? 1 : undefined).map((name): [string, Samples] => [name, {}]),
  );
  // Taking turns spreads the machine's drift over everyone.
  for (let turn = 0; turn < Number(flags.rounds); turn++) {
    for (const [name, samples] of Object.entries(results)) {
      await round(name, stage, site, samples).catch((error: unknown) => {
        console.error(`${name} failed: ${messageOf(error)}`);
        process.exitCode = 1;
      });
    }
  }
  console.log(`\n## ${suite}\n\n${tableOf(results)}`);
}
site.stop();
