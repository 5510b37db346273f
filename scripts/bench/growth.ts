import { createRequire } from 'node:module';
import type { Stage } from './peers.ts';
import { confirm, type Samples, timed } from './samples.ts';

const { browser }: typeof import('../../packages/client/index.ts') = createRequire(import.meta.url)('vibium');

/** Scripts that build a page whose last text is "End". A row has five elements, two of them controls. */
const rows = (count: number): string =>
  `document.body.innerHTML = Array.from({ length: ${count} }, (_, row) =>
    '<div><b>Item ' + row + '</b> <i>in stock</i> <a href="#">Edit</a> <button>Buy</button></div>').join('') + 'End'`;
const nest = (depth: number): string =>
  `let node = document.body; node.innerHTML = '';
  for (let level = 0; level < ${depth}; level++) (node = node.appendChild(document.createElement('div'))).append('Level');
  node.append(' End')`;

const PAGES = {
  '10,000 elements': rows(2000),
  '100,000 elements': rows(20_000),
  '200 deep': nest(200),
  '2,000 deep': nest(2000),
};

/** How a snapshot's time grows with the page. */
export async function growthRound(
  _: string,
  stage: Stage,
  { origin }: { origin: string },
  samples: Samples,
): Promise<void> {
  await using vibe = await browser.launch({ headless: true, executablePath: stage.browser });
  await Bun.sleep(2000);
  for (const [name, script] of Object.entries(PAGES)) {
    await vibe.go(`${origin}/sent`);
    await vibe.evaluate(`${script}; document.body.offsetHeight`);
    const snapshot = await timed(samples, `Whole snapshot, ${name}`, () => vibe.snapshot({ budget: 0 }));
    confirm(snapshot.includes('End"'), 'the last text');
  }
}
