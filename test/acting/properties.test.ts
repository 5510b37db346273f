import { expect, test } from 'bun:test';
import fc from 'fast-check';
import { parseSelector } from '../../packages/protocol/selector.ts';
import { decodeValue, encodeValue } from '../../packages/protocol/values.ts';

const RUNS = { seed: 20_300_101, numRuns: 1000 };
const SYNTAX = [
  '>>',
  '>',
  '"',
  "'",
  '\\',
  '[',
  ']',
  '=',
  ' ',
  '\n',
  '@e1',
  'text',
  'role',
  'nth',
  'name',
  '/',
  'a',
  '1',
];
const awkward = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...SYNTAX), maxLength: 20 }));
const words = awkward.filter((text) => text.trim() !== '');
const conditions = fc
  .record(
    {
      role: fc.constantFrom('button', 'doc-toc'),
      name: words,
      text: words,
      label: words,
      css: words,
      checked: fc.boolean(),
      level: fc.nat(9),
    },
    { requiredKeys: [] },
  )
  .filter((given) => typeof Object.values(given)[0] === 'string');
const written = (given) =>
  Object.entries(given)
    .map(([key, value], index) =>
      index === 0 ? `${key}=${JSON.stringify(value)}` : `[${key}=${JSON.stringify(value)}]`,
    )
    .join('');
const partOf = (given) => ({
  kind: 'semantic',
  conditions: Object.fromEntries(Object.entries(given).map(([key, value]) => [key, String(value)])),
});

test('any text either parses, or is refused as an invalid selector that names it', () => {
  const property = fc.property(awkward, (source) => {
    let outcome;
    try {
      outcome = parseSelector(source).length > 0;
    } catch (error) {
      outcome = error.code === 'invalid selector' && error.data.selector === source;
    }
    expect(outcome).toBe(true);
  });
  fc.assert(property, { ...RUNS, numRuns: 5000 });
});

test('a chain of conditions comes back as it was written, whatever its texts hold', () => {
  const link = fc.oneof(
    conditions.map((given) => [written(given), partOf(given)]),
    fc.constantFrom('a > b', '[title=">>"]', "a[href='\\'']", '.a\\>\\>b').map((css) => [css, { kind: 'css', css }]),
  );
  const property = fc.property(
    fc.array(link, { minLength: 1, maxLength: 4 }),
    fc.integer({ min: -99, max: 99 }),
    fc.constantFrom('>>', ' >> ', '\n>>\t'),
    (links, index, joint) => {
      const source = [...links.map(([text]) => text), `nth=${index}`].join(joint);
      expect(parseSelector(source)).toEqual([...links.map(([, part]) => part), { kind: 'nth', index }]);
    },
  );
  fc.assert(property, RUNS);
});

test.each(
  [
    `role=a${'[name=x '.repeat(1000)}`,
    `role=a${'[name=x  ]'.repeat(900)}!`,
    `text="a"${' '.repeat(9000)}[`,
    '\\"'.repeat(4000).concat('"'),
  ].map((source, index) => [index, source]),
)('a long selector made to backtrack (%d) gets its answer', (_, source) => {
  const outcome = Promise.try(parseSelector, source).then(
    () => 'parsed',
    ({ code }) => code,
  );
  return expect(outcome).resolves.toMatch(/parsed|invalid selector/);
});

const key = fc.oneof(fc.string(), fc.constantFrom('$type', 'value', '__proto__', 'constructor', 'toJSON', 'nodeType'));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      awkward,
      fc.double(),
      fc.bigInt(),
      fc.date({ noInvalidDate: true }),
      fc.constantFrom(undefined, null, true, -0, Number.NaN, /a\/b/gi, 'cycle', 'object'),
    ),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
  ),
}));
const overTheWire = (given) => decodeValue(JSON.parse(JSON.stringify(encodeValue(given))));

test('any value survives the wire', () => {
  fc.assert(
    fc.property(value, (given) => {
      const back = overTheWire(given);
      expect(fc.stringify(back)).toBe(fc.stringify(given));
    }),
    RUNS,
  );
});

test('a cycle comes back as a cycle, through any containers', () => {
  const containers = {
    array: [(inner) => [inner], (outer) => outer[0]],
    object: [(inner) => ({ inner }), (outer) => outer.inner],
    tagged: [(inner) => ({ $type: inner }), (outer) => outer.$type],
    set: [(inner) => new Set([inner]), (outer) => [...outer][0]],
    map: [(inner) => new Map([[1, inner]]), (outer) => outer.get(1)],
  };
  const layers = fc.array(fc.constantFrom(...Object.values(containers)), { maxLength: 5 });
  const wrap = (inner, around) => around.reduceRight((held, [put]) => put(held), inner);
  const unwrap = (outer, around) => around.reduce((held, [, take]) => take(held), outer);
  fc.assert(
    fc.property(layers, layers, (outside, inside) => {
      const knot = {};
      knot.next = wrap(knot, inside);
      const back = unwrap(overTheWire(wrap(knot, outside)), outside);
      expect(unwrap(back.next, inside)).toBe(back);
    }),
    RUNS,
  );
});
