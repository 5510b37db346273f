// `npm run soak -- [trial…] [--seed <n>] [--scale <share>]`: what only shows over many runs.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '#protocol/failure.ts';
import { startSite } from './bench/site.ts';
import { ensureBrowser } from './setup.mjs';
import { trials } from './soak/trials.ts';

const { values: flags, positionals } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, scale: { type: 'string', default: '1' } },
  allowPositionals: true,
});

ensureBrowser();
const site = startSite(undefined);
const temporary = tmpdir();
process.env.VIBIUM_CHROME_ARGS = '--host-resolver-rules="MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"';
for (const name of positionals.length > 0 ? positionals : Object.keys(trials)) {
  const folder = mkdtempSync(join(temporary, 'soak-'));
  process.env.TMPDIR = folder;
  let state = Number(flags.seed);
  const random = (bound: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
  const count = (full: number): number => Math.ceil(full * Number(flags.scale));
  try {
    const trial = trials[name];
    if (!trial) throw new Error(`the trials are ${Object.keys(trials).join(', ')}.`);
    console.log(`✓ ${name}: ${await trial({ origin: site.origin, folder, random, count })}`);
  } catch (error) {
    console.log(`✗ ${name}, with seed ${flags.seed}: ${messageOf(error)}`);
    process.exitCode = 1;
  }
  rmSync(folder, { recursive: true, force: true });
}
site.stop();
process.exit();
