import { decodeValue, encodeValue, type Json } from '#protocol/values.ts';

/** Runs in the page's own world, where `JSON.stringify` may be patched, or misled by a `toJSON` on a prototype. */
function write(json: Json | undefined): string {
  if (typeof json === 'string') {
    const escaped = (unit: string): string => `\\u${(0x10000 + unit.charCodeAt(0)).toString(16).slice(1)}`;
    return `"${json.replace(/[^ !#-[\]-\ud7ff\ue000-\uffff]/g, escaped)}"`;
  }
  if (typeof json !== 'object' || json === null) return `${json}`;
  let text = '';
  if (Array.isArray(json)) {
    for (let index = 0; index < json.length; index++) text += (index ? ',' : '') + write(json[index]);
    return `[${text}]`;
  }
  for (const key of Object.keys(json)) text += `${text ? ',' : ''}${write(key)}:${write(json[key])}`;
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
  const value = await script(...values);
  return write(asTest ? Boolean(value) : encodeValue(value));
}

/** Set by the function that the engine wraps around this bundle. */
declare const exported: { evaluate: typeof evaluate };

exported.evaluate = evaluate;
