import { describe, expect, test } from 'bun:test';
import { EvaluationError } from 'vibium';
import { gate } from '../support/answers.ts';
import { failureOf, useBrowser } from '../support/browser.ts';
import { html } from '../support/site.ts';

const { site, open, vibe } = useBrowser();
const VALUE = {
  missing: undefined,
  numbers: [Number.NaN, -0, Number.POSITIVE_INFINITY, 2n ** 70n, 1.5],
  when: new Date(86_400_000),
  text: 'quote " slash \\ line \n\u2028 lone \ud800 🎉 </script> $&',
  pattern: /a"b/gi,
  map: new Map([[{ key: 1 }, new Set([null, undefined])]]),
  $type: 'mine',
};

describe('scripts', () => {
  test.each([
    ['1 + 1', 2],
    ['1 + 1; // sum', 2],
    ['{ a: 1 }', { a: 1 }],
    ['await Promise.resolve(3)', 3],
    ['Promise.resolve(3)', 3],
    ['const a = 2; return a * 2', 4],
    ['const a = 2\na * 3', 6],
    ['if (true) { return "early" } return "late"', 'early'],
    ['let unused = 1', undefined],
    ['', undefined],
    ['"return"', 'return'],
    ['() => 5', 5],
    ['() => 5; // five', 5],
    ['async function named() { return 6 }', 6],
    ['function twice(n) { return n * 2 } twice(4)', 8],
    ['(() => 7)()', 7],
    ['this === window', true],
    ['const a = 1; this === window', true],
    ['typeof exported + typeof evaluate', 'undefinedundefined'],
  ])('%p gives %p', async (script, value) => {
    expect(await vibe().evaluate(script)).toEqual(value);
  });

  test('functions of every form take arguments', async () => {
    const { method } = {
      method(a, b) {
        return a + b;
      },
    };
    for (const script of [
      method,
      (a, b) => a + b,
      'Math.max.bind(0, 3)',
      'arguments[0] + arguments[1]',
      'return arguments[0] + arguments[1]',
    ]) {
      expect(await vibe().evaluate(script, 1, 2)).toBe(3);
    }
  });

  test('a script sees the page’s own variables, and an element', async () => {
    const page = await open('<p>text</p><script>let args = 42</script>');
    expect(await page.evaluate('args')).toBe(42);
    expect(await page.find('p').evaluate((p, end) => p.textContent + end, '!')).toBe('text!');
  });

  test.each([
    ['throw new TypeError("Mine")', 'TypeError: Mine'],
    ['await Promise.reject(new Error("Later"))', 'Later'],
    ['throw "plain"', 'plain'],
    ['throw { code: 7, why: { deep: "reason" } }', '{"code":7,"why":{"deep":"reason"}}'],
    ['throw null', 'null'],
    ['nothing.here', 'nothing is not defined'],
    ['document.querySelector("<")', 'not a valid selector'],
    ['1 +', 'SyntaxError'],
    ['1) + (2', 'SyntaxError'],
    ['({ get bad() { throw new Error("Getter") } })', 'Getter'],
  ])('%p fails with %p', async (script, words) => {
    const error = await failureOf(vibe().evaluate(script));
    expect(error).toBeInstanceOf(EvaluationError);
    expect(error.message).toContain(words);
  });

  test('a script that loses its page fails, and is not run again', async () => {
    const page = await open('x');
    const url = site.serve('next');
    const error = await failureOf(page.evaluate(`location = '${url}'; await new Promise(() => {})`));
    expect(error.message).toContain('navigated away');
    expect(site.requestsFor(url)).toHaveLength(1);
  });

  test('a script that never ends is stopped at its deadline', async () => {
    const { context } = await open('<title>Alive</title>');
    const error = await failureOf(vibe().send('vibium:evaluate', { context, script: 'for (;;);', timeout: 300 }));
    expect(error.code).toBe('timeout');
    expect(await vibe().send('vibium:title', { context, timeout: 8000 })).toEqual({ value: 'Alive' });
  });
});

describe('values', () => {
  test('they go there and back whole', async () => {
    expect(await vibe().evaluate((value) => value, VALUE)).toEqual(VALUE);
    const hostile = JSON.parse('{"__proto__":{"a":1},"text":",\\"__proto__\\":"}');
    expect(JSON.stringify(await vibe().evaluate((value) => value, hostile))).toBe(JSON.stringify(hostile));
  });

  test('cycles, errors and the platform’s objects are kept or named', async () => {
    const page = await open('<p style="margin: 0; width: 10px">x');
    const value = await page.evaluate(`const p = document.querySelector('p');
      const all = { p, window, error: new RangeError('far'), bytes: new Uint8Array([1, 2]), box: p.getBoundingClientRect() };
      return all.self = all`);
    expect(value.self).toBe(value);
    expect(value).toMatchObject({ p: '[HTMLParagraphElement]', window: '[Window]', bytes: [1, 2], box: { width: 10 } });
    expect([value.error.name, value.error.message]).toEqual(['RangeError', 'far']);
  });

  test('they can be deep', async () => {
    const deep = await vibe().evaluate('let value = "core"; for (let n = 0; n < 1000; n++) value = { value }; value');
    const depth = (value) => {
      let count = 0;
      for (let at = value; at !== 'core'; at = at.value) count++;
      return count;
    };
    expect([depth(deep), await vibe().evaluate(depth, deep)]).toEqual([1000, 1000]);
  });

  test('they can be large', async () => {
    const text = `é"${'x'.repeat(98)}`.repeat(60_000);
    expect((await vibe().evaluate((value) => value, text)) === text).toBe(true);
    const rows = await vibe().evaluate('Array.from({ length: 100000 }, (_, id) => ({ id }))');
    expect([rows.length, rows.at(-1)]).toEqual([100_000, { id: 99_999 }]);
  });
});

describe('awkward pages', () => {
  const policy = (csp) => () => html('<p>x', { headers: { 'content-security-policy': csp } });
  const patched = (code) => `<p>x</p><script>const broken = () => { throw new Error('patched') }; ${code}</script>`;

  test.each([
    ['a strict CSP', policy(`default-src 'none'`)],
    ['Trusted Types', policy(`require-trusted-types-for 'script'; trusted-types 'none'`)],
    ['a sandbox', policy('sandbox')],
    [
      'patched JSON',
      patched('JSON.stringify = JSON.parse = eval = broken; Array.prototype.toJSON = Object.prototype.toJSON = broken'),
    ],
    [
      'patched arrays',
      patched(
        `for (const name of ['map', 'push', 'pop', 'filter', 'indexOf', 'join', 'forEach']) Array.prototype[name] = broken; Array.from = broken`,
      ),
    ],
    [
      'patched objects',
      patched(
        'Object.keys = Object.entries = Object.assign = Object.hasOwn = broken; Object.prototype.extra = 1; window.Reflect = undefined',
      ),
    ],
    ['patched strings', patched('String.prototype.replace = String.prototype.slice = broken')],
    [
      'globals of its own',
      patched('function Promise() {} function Boolean() {} function Symbol() {} function Number() {}'),
    ],
  ])('values cross a page with %s', async (_, route) => {
    const page = await open(route);
    expect(await page.evaluate(async (value) => value, VALUE)).toEqual(VALUE);
    expect(await page.find('p').evaluate((p) => [p.localName])).toEqual(['p']);
    await page.waitFor(() => document.body);
    expect((await failureOf(page.evaluate('throw new Error("Own words")'))).message).toContain('Own words');
  });
});

test.each([
  [5, 'A timeout is in milliseconds.'],
  [500, 'A script may be keeping it busy.'],
])('a page that is silent for %d ms is told apart from a timeout meant as seconds', async (timeout, words) => {
  const { route, asked, open: answer } = gate();
  const page = await open('<p>Here</p>');
  const blocked = page.evaluate((url) => {
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    request.send();
  }, site.serve(route));
  await asked;
  const { message } = await failureOf(page.find('p', { timeout })).finally(() => {
    answer();
    return blocked;
  });
  expect(message).toEndWith(words);
});
