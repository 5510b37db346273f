import { afterAll, beforeAll, expect, test } from 'bun:test';
import { browser, InvalidArgumentError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { useServe } from '../support/serve.ts';

const SIZE = 100_000_000;
const SLOW = 180_000;
const server = await useServe();
let vibe;
beforeAll(async () => {
  vibe = await browser.connect(server.url);
});
afterAll(() => vibe.quit());

const raw = (expression) =>
  vibe.send('script.evaluate', { expression, target: { context: vibe.context }, awaitPromise: false });

test(
  'a raw command of 100 MB reaches the page',
  async () => {
    expect((await raw(`'${'x'.repeat(SIZE)}'.length`)).result.value).toBe(SIZE);
  },
  SLOW,
);

test(
  'a raw answer of 100 MB arrives whole, and the answers behind it are not dropped',
  async () => {
    const [large, ...small] = await Promise.all([raw(`'y'.repeat(${SIZE})`), raw('1'), raw('2')]);
    expect(large.result.value === 'y'.repeat(SIZE)).toBe(true);
    expect(small.map(({ result }) => result.value)).toEqual([1, 2]);
  },
  SLOW,
);

test(
  'what is too large for the browser or for the server is refused, and the browser lives on',
  async () => {
    expect((await failureOf(raw(`'${'x'.repeat(101 * 2 ** 20)}'.length`))).message).toContain('100 MiB');
    const error = await failureOf(raw('x'.repeat(128 * 2 ** 20)));
    expect(error).toBeInstanceOf(InvalidArgumentError);
    expect(error.message).toContain('128 MiB');
    expect(await vibe.evaluate('6 * 7')).toBe(42);
  },
  SLOW,
);
