import type { z } from 'zod';
import { Failure } from './failure.ts';

/** Parses parameters, or says in one sentence what is wrong with them. */
export function validate<Schema extends z.ZodObject>(what: string, schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.slice(0, 5).map((issue) => {
    const path = issue.path.join('.');
    if (issue.code === 'unrecognized_keys' && !path) {
      // A string or a list that is spread as options has numbers for keys.
      const fault = issue.keys[0] === '0' ? 'its options must be an object' : `there is no ${issue.keys.join(' or ')}`;
      return `${fault} (it takes ${Object.keys(schema.shape).join(', ') || 'none'})`;
    }
    return issue.input === undefined && path ? `${path} is missing` : `${path || 'params'}: ${issue.message}`;
  });
  throw new Failure('invalid argument', `Wrong parameters for ${what}: ${faults.join('; ')}.`);
}
