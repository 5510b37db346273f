import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { BINARY, BUN, ROOT } from '../commands.mjs';
import { ourProcesses, residentMegabytes } from './processes.ts';

const { browser, VibiumError }: typeof import('../../packages/client/index.ts') = createRequire(import.meta.url)(
  'vibium',
);

export interface Conditions {
  origin: string;
  /** The temporary folder of all that a trial starts. */
  folder: string;
  /** A seeded whole number below the bound. */
  random(bound: number): number;
  /** A trial's full count, scaled. */
  count(full: number): number;
}

const ERROR_LIMIT_MS = 2000;
const CLEAN_LIMIT_MS = 3000;

async function expectNoProcesses(folder: string): Promise<void> {
  const end = Date.now() + CLEAN_LIMIT_MS;
  while ((await ourProcesses(folder)).length > 0 && Date.now() < end) await Bun.sleep(50);
  assert.deepEqual(await ourProcesses(folder), []);
}

async function launches({ origin, folder, count }: Conditions): Promise<string> {
  let descriptors = 0;
  for (let turn = 0; turn < count(200); turn++) {
    const vibe = await browser.launch({ headless: true });
    assert.equal((await vibe.go(`${origin}/list`)).title, 'List');
    await vibe.quit();
    descriptors ||= readdirSync('/dev/fd').length;
  }
  await expectNoProcesses(folder);
  assert.deepEqual(readdirSync(folder), []);
  assert.ok(readdirSync('/dev/fd').length <= descriptors, 'descriptors have leaked');
  return `${count(200)} launches left no process, descriptor or profile`;
}

async function memory({ origin, folder, random, count }: Conditions): Promise<string> {
  await using vibe = await browser.launch({ headless: true });
  const { pid = 0 } = (await ourProcesses(folder)).find(({ parent }) => parent === process.pid) ?? {};
  const sizes: number[] = [];
  const pages = count(1000);
  for (let turn = 0; turn < pages; turn++) {
    await vibe.go(`${origin}/list?${turn}`);
    let clicks = 0;
    for (let action = 0; action < 10; action++) {
      const choice = random(4);
      if (choice === 0)
        await vibe
          .find('#add')
          .click()
          .then(() => clicks++);
      else if (choice === 1) assert.equal(await vibe.find('#field').fill(`v${action}`), `v${action}`);
      else if (choice === 2) await vibe.find('label=Note').type('ab');
      else assert.equal((await vibe.find('#count')).info.text, `Count: ${clicks}`);
    }
    if (turn % Math.ceil(pages / 100) === 0) sizes.push(await residentMegabytes(pid));
  }
  // Memory rises and falls with each collection, so stretches are compared: the second tenth, and the last.
  const tenth = Math.ceil(sizes.length / 10);
  const [warm = 0, last = 0] = [sizes.slice(tenth, 2 * tenth), sizes.slice(-tenth)].map(
    (part) => part.reduce((a, b) => a + b, 0) / part.length,
  );
  const outcome = `${pages * 10} actions over ${pages} navigations: ${warm.toFixed(0)} MB after warm-up, ${last.toFixed(0)} MB at the end`;
  assert.ok(last <= warm * 1.2, outcome);
  return outcome;
}

async function clients({ origin, count }: Conditions): Promise<string> {
  const server = Bun.spawn([BINARY, 'serve', '--headless', '--quiet', '--port', '0', '--json'], { env: process.env });
  try {
    const { url } = JSON.parse(Buffer.from((await server.stdout.getReader().read()).value ?? []).toString());
    const session = async (client: number): Promise<void> => {
      await using vibe = await browser.connect(url);
      const heard: unknown[] = [];
      vibe.on('log.entryAdded', ({ text }) => heard.push(text));
      await vibe.send('session.subscribe', { events: ['log.entryAdded'] });
      for (let turn = 0; turn < count(20); turn++) {
        await vibe.go(`${origin}/list?${client}`);
        await vibe.find('#add').click();
        assert.equal(await vibe.evaluate(`console.log('${client}'); localStorage.owner ??= '${client}'`), `${client}`);
      }
      assert.deepEqual(await Promise.all((await vibe.pages()).map((page) => page.url())), [`${origin}/list?${client}`]);
      assert.deepEqual(heard, Array(count(20)).fill(`${client}`));
    };
    await Promise.all(Array.from({ length: 8 }, (_, client) => session(client)));
    return '8 clients on one server saw only their own pages, storage and events';
  } finally {
    server.kill();
    await server.exited;
  }
}

async function kills({ origin, folder, random, count }: Conditions): Promise<string> {
  let slowest = 0;
  for (let turn = 0; turn < count(100); turn++) {
    const vibe = await browser.launch({ headless: true });
    await vibe.go(`${origin}/list`);
    const work = [
      () => vibe.find('#add').click(),
      () => vibe.find('#field').type('abc'),
      () => vibe.screenshot(),
      () => vibe.find('#never'),
    ];
    const kind = random(3);
    // A navigation gets a new renderer, and so may rightly survive the death of the old one.
    const step = [...work, () => vibe.go(`${origin}/list`)][random(kind === 2 ? 4 : 5)];
    const failure = (async () => {
      for (;;) await step?.();
    })().catch((error: unknown) => error);
    await Bun.sleep(random(300));
    const victims = (await ourProcesses(folder)).filter(({ parent, args }) =>
      [
        parent === process.pid,
        /--remote-debugging/.test(args) && !/--type=/.test(args),
        /--type=renderer/.test(args),
      ].at(kind),
    );
    for (const { pid } of victims) await Promise.try(() => process.kill(pid, 'SIGKILL')).catch(() => {});
    const killedAt = performance.now();
    const error = await Promise.race([failure, Bun.sleep(ERROR_LIMIT_MS)]);
    slowest = Math.max(slowest, performance.now() - killedAt);
    const wanted = ['ConnectionError', 'BrowserCrashedError', 'PageCrashedError'][kind];
    await vibe.quit();
    assert.ok(
      error instanceof VibiumError && error.name === wanted,
      `kill ${turn + 1}, during ${step}: ${error ?? 'no error'}, and not ${wanted}`,
    );
  }
  await expectNoProcesses(folder);
  return `${count(100)} kills each gave the right typed error, the slowest after ${slowest.toFixed(0)} ms`;
}

/** The runs are each other's load: with two for each core, none is ever idle. */
async function flakes({ count }: Conditions): Promise<string> {
  const lanes = 2 * availableParallelism();
  const failures: string[] = [];
  let begun = 0;
  const lane = async (): Promise<void> => {
    while (begun < count(20)) {
      const turn = ++begun;
      const run = Bun.spawn([BUN, 'test', '--timeout=180000', '--only-failures', 'test/acting'], {
        cwd: ROOT,
        env: process.env,
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      const [report, code] = await Promise.all([new Response(run.stderr).text(), run.exited]);
      if (code === 0) continue;
      failures.push(`run ${turn}`);
      console.error(`Run ${turn}:\n${report}`);
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  assert.ok(failures.length === 0, `tests failed in ${failures.join(', ')}`);
  return `the awkward-page tests passed ${count(20)} times, ${lanes} runs at once`;
}

export const trials: Record<string, (conditions: Conditions) => Promise<string>> = {
  launches,
  memory,
  clients,
  kills,
  flakes,
};
