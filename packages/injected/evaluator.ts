import { decodeValue, encodeValue, type Json } from '#protocol/values.ts';

const SAMPLE = '"\n\ud800';

function writeSlowly(text: string): string {
  let written = '';
  for (let index = 0; index < text.length; index++) {
    written += '\\u';
    for (let shift = 12; shift >= 0; shift -= 4) written += '0123456789abcdef'[(text.charCodeAt(index) >> shift) & 15];
  }
  return `"${written}"`;
}

/** This runs in the page's own world, where `JSON.stringify` may have been replaced. */
function stringWriter(): (text: string) => string {
  try {
    return JSON.stringify(SAMPLE) === '"\\"\\n\\ud800"' ? (text) => JSON.stringify(text) : writeSlowly;
  } catch {
    return writeSlowly;
  }
}

const writeString = stringWriter();

/** Even the real `JSON.stringify` is misled by a `toJSON` on the prototype of arrays or objects. */
function write(json: Json | undefined): string {
  if (typeof json === 'string') return writeString(json);
  if (typeof json !== 'object' || json === null) return `${json}`;
  let text = '';
  if (Array.isArray(json)) {
    for (let index = 0; index < json.length; index++) text += (index ? ',' : '') + write(json[index]);
    return `[${text}]`;
  }
  for (const key in json) {
    if (Object.getOwnPropertyDescriptor(json, key)) text += `${text ? ',' : ''}${write(key)}:${write(json[key])}`;
  }
  return `{${text}}`;
}

/** Calls a user's script, and gives its value as wire text. With `asTest` it gives only whether that is truthy. */
async function evaluate(
  script: (...values: unknown[]) => unknown,
  args: Json[],
  node: unknown,
  asTest: boolean,
): Promise<string> {
  const values: unknown[] = node ? [node] : [];
  for (let index = 0; index < args.length; index++) values[values.length] = decodeValue(args[index] ?? null);
  try {
    const value = await script(...values);
    return write({ value: asTest ? !!value : encodeValue(value) });
  } catch (thrown) {
    // The browser words errors and primitives well, and of a plain object says only that it is one.
    if (typeof thrown !== 'object' || thrown === null || 'stack' in thrown || thrown instanceof DOMException)
      throw thrown;
    return write({ thrown: encodeValue(thrown) });
  }
}

/** Set by the function that the engine wraps around this bundle. */
declare const exported: { evaluate: typeof evaluate };

exported.evaluate = evaluate;
