import { decodeValue, encodeValue } from '../protocol/values.ts';
import { ApiObject, type Channel } from './api-object.ts';
import { errorFrom } from './error-codes.ts';

/** JavaScript for the page: an expression, statements, or a function, which is sent as its source. */
export type Script<Value = unknown, Args extends unknown[] = never[]> =
  string | ((...args: Args) => Value | Promise<Value>);

export function encodeArguments(args: unknown[]): ReturnType<typeof encodeValue>[] {
  if (args.some((arg) => arg instanceof ApiObject)) {
    const message = 'An element or a page cannot be an argument of a script. Use element.evaluate((node) => …).';
    throw errorFrom({ error: 'invalid argument', message });
  }
  return args.map((arg) => encodeValue(arg));
}

export async function evaluate<Value>(
  channel: Channel,
  script: unknown,
  args: unknown[],
  selector?: string,
): Promise<Value> {
  const source = typeof script === 'function' ? script.toString() : script;
  const { value } = await channel.call('evaluate', { script: source as string, args: encodeArguments(args), selector });
  return decodeValue(value) as Value;
}
