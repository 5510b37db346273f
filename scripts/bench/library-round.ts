// One round of one library, in a Node process of its own. It prints its samples as JSON.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Driver, libraries, loadOurs, type Places } from './drivers.ts';
import { confirm, record, type Samples, timed } from './samples.ts';

const { name, places, origin, fields }: { name: string; places: Places; origin: string; fields: string[] } = JSON.parse(
  process.argv[2] ?? '',
);
const samples: Samples = {};
const KEYS = 'the quick brown fox!';
/** A browser goes on starting up for a while after its first page, and that would be charged to the first task. */
const START_UP_MS = 2000;

/** Runs a task a number of times, after two that do not count. */
async function repeat(times: number, task: (into: Samples, turn: number) => Promise<void>): Promise<void> {
  for (let turn = 0; turn < times + 2; turn++) await task(turn < 2 ? {} : samples, turn);
}

async function onOnePage(page: Driver): Promise<void> {
  await repeat(30, async (into) => {
    confirm((await timed(into, 'Find and read text', () => page.text('#count'))) === 'Count: 0', 'the text');
  });
  await repeat(20, async (into, turn) => {
    await timed(into, 'Find and click', () => page.click('#add'));
    confirm((await page.evaluate('clicks')) === turn + 1, 'the click');
  });
  await repeat(8, async (into) => {
    await page.evaluate(`field.value = '', keys = 0`);
    await timed(into, 'Type 20 keys', () => page.type('#field', KEYS));
    confirm((await page.evaluate(`keys >= 20 && field.value`)) === KEYS, 'the keys');
  });
  await repeat(8, async (into, turn) => {
    await page.evaluate(`later('late${turn}', ${100 + ((turn * 37) % 200)})`);
    await page.waitFor(`#late${turn}`);
    const noticedAt = Date.now();
    record(into, 'Notice a late element', noticedAt - Number(await page.evaluate('cameAt')));
    confirm((await page.evaluate('slot.firstChild.id')) === `late${turn}`, 'the late element');
  });
  await repeat(8, async (into) => {
    const png = Buffer.from(await timed(into, 'Screenshot', () => page.screenshot()));
    confirm(png.toString('latin1', 1, 4) === 'PNG' && png.readUInt32BE(16) > 1200, 'the picture');
  });
}

async function acrossPages(page: Driver): Promise<void> {
  await repeat(12, async (into, turn) => {
    await timed(into, 'Navigate', () => page.go(`${origin}/list?${turn}`));
    confirm((await page.evaluate('document.readyState + document.title')) === `completeList?${turn}`, 'the page');
  });
  await repeat(3, async (into) => {
    const result = await timed(into, 'Load a form, type in 6 fields, tick, submit, read', async () => {
      await page.go(`${origin}/form`);
      for (const field of fields) await page.type(`#${field}`, `my-${field}`);
      await page.check('#agree');
      await (page.submit ?? page.click)('#send');
      return page.text('#result');
    });
    confirm(result === `${fields.map((field) => `my-${field}`).join(' ')} on`, 'the form');
  });
}

/** The same call on two fresh browsers, in turns, so that neither API has the warmer one. */
async function syncTwin(): Promise<void> {
  const { browser, browserSync } = await loadOurs(places);
  const options = { headless: true, executablePath: places.browser };
  const [plain, blocking] = [await browser.launch(options), browserSync.launch(options)];
  await plain.go(`${origin}/list`);
  blocking.go(`${origin}/list`);
  const elements = { async: await plain.find('#count'), sync: blocking.find('#count') };
  await sleep(START_UP_MS);
  await repeat(300, async (into) => {
    for (const [api, element] of Object.entries(elements)) {
      confirm((await timed(into, `element.text(), ${api}`, () => element.text())) === 'Count: 0', 'the text');
    }
  });
  await plain.quit();
  blocking.quit();
}

const launch = await libraries[name]?.(places);
if (!launch) throw new Error(`There is no library ${name}.`);
const page = await timed(samples, 'Launch to first page', async () => {
  const driver = await launch();
  await driver.go(`${origin}/list`);
  return driver;
});
try {
  confirm((await page.evaluate('document.title')) === 'List', 'the first page');
  await sleep(START_UP_MS);
  await onOnePage(page);
  await acrossPages(page);
} finally {
  await page.close();
}
if (name === 'Vibium') await syncTwin();
console.log(JSON.stringify(samples));
