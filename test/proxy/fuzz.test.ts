import { describe, expect, test } from 'bun:test';
import fc from 'fast-check';
import { splitAtNul } from '../../packages/clicker/browser/chrome/cdp-transport.ts';
import { errorMessage, parseMessage } from '../../packages/clicker/proxy/message.ts';
import { formatDuration, MAX_DURATION, parseDuration } from '../../packages/protocol/duration.ts';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 9515, numRuns: 1000 });
const anyText = fc.string({ unit: 'binary' });

describe('a client’s message', () => {
  const command = fc.record({
    id: fc.maxSafeNat(),
    method: anyText,
    params: fc.dictionary(fc.string(), fc.jsonValue()),
    'goog:channel': fc.string(),
  });

  test('that is a command is read unchanged', () => {
    holds(command.map(JSON.stringify), (text) => {
      expect(JSON.stringify(parseMessage(text))).toBe(text);
    });
  });

  test('is a command whatever other fields it has', () => {
    const names = fc.oneof(fc.string(), fc.constantFrom('fault', 'type', 'error', '__proto__'));
    holds(command, fc.dictionary(names, fc.jsonValue()), (given, more) => {
      const read = parseMessage(JSON.stringify({ ...more, ...given }));
      expect(read).not.toHaveProperty('fault');
      expect(read.method).toBe(given.method);
    });
  });

  test('of any form is a command, or a fault that can be sent back', () => {
    const field = fc.oneof(fc.jsonValue(), fc.nat());
    const nearly = fc.record({ id: field, method: field, params: field }, { requiredKeys: [] }).map(JSON.stringify);
    const cut = fc.tuple(nearly, fc.nat(60)).map(([text, length]) => text.slice(0, length));
    holds(fc.oneof(anyText, fc.json(), nearly, cut), (text) => {
      const { id, method, params, fault } = parseMessage(text);
      if (id !== null) expect([id, Number.isSafeInteger(id) && id >= 0]).toEqual([JSON.parse(text).id, true]);
      if (fault) {
        const message = expect.stringMatching(/\w/);
        expect(errorMessage(id, fault)).toEqual({ type: 'error', id, error: 'invalid argument', message });
      } else expect([typeof id, typeof method, params.constructor]).toEqual(['number', 'string', Object]);
    });
  });
});

test('the browser’s messages come out of the pipe whole, wherever the chunks end', () => {
  const message = anyText.map((text) => text.replaceAll('\0', ''));
  holds(fc.array(message), message, fc.array(fc.nat(12)), (messages, unfinished, sizes) => {
    const bytes = Buffer.from([...messages, unfinished].join('\0'));
    const seen = [];
    const feed = splitAtNul((text) => seen.push(text));
    let start = 0;
    for (const size of [...sizes, bytes.length]) {
      feed(bytes.subarray(start, start + size));
      start += size;
    }
    expect(seen).toEqual(messages);
  });
});

describe('a duration', () => {
  test('is read back as it was written', () => {
    holds(fc.nat(MAX_DURATION), (ms) => {
      expect([parseDuration(formatDuration(ms)), parseDuration(`${ms}`)]).toEqual([ms, ms]);
    });
  });

  test('is the sum of its parts, or is refused if a timer cannot hold it', () => {
    holds(fc.nat(999), fc.nat(99), fc.nat(99), fc.nat(999), (h, m, s, ms) => {
      const total = ((h * 60 + m) * 60 + s) * 1000 + ms;
      expect(parseDuration(`${h}h${m}m${s}s${ms}ms`)).toBe(total > MAX_DURATION ? undefined : total);
    });
  });

  test('from any text is a whole number in range, and is zero only if the text says so', () => {
    const nearly = fc.string({ unit: fc.constantFrom(...'0019.-e hms', 'ms', '0.0000'), maxLength: 6 });
    holds(fc.oneof(anyText, nearly), (text) => {
      const ms = parseDuration(text);
      if (ms === undefined) return;
      expect(Number.isInteger(ms) && ms >= 0 && ms <= MAX_DURATION).toBe(true);
      expect(ms === 0).toBe(!/[1-9]/.test(text));
    });
  });

  test.each(['', 's', '-1s', '1e3', '5 s', '1.s', '5sec', '1s5', '5s\n', 'Infinity'])('is not %j', (text) => {
    expect(parseDuration(text)).toBeUndefined();
  });
});
