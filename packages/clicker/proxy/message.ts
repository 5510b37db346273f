import { Failure, messageOf } from '#protocol/failure.ts';
import { MAX_MESSAGE_BYTES } from '#protocol/limits.ts';
import { depthRefusal, idOfRefused, sizeRefusal } from '../hosting/message-limits.ts';

export interface Incoming {
  id: number;
  method: string;
  params: object;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads a client's message as a command, or gives the fault with whatever id it has. */
export function parseMessage(
  text: string,
  maxBytes: number = MAX_MESSAGE_BYTES,
): Incoming | { id: number | null; fault: Failure } {
  const refuse = (id: number | null, reason: string): { id: number | null; fault: Failure } => ({
    id,
    fault: new Failure('invalid argument', reason),
  });
  const excess = sizeRefusal(Buffer.byteLength(text), maxBytes) ?? depthRefusal(text);
  if (excess) return { id: idOfRefused(text), fault: excess };
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch (error) {
    return refuse(null, `The message is not JSON: ${messageOf(error)}.`);
  }
  if (!isObject(message)) return refuse(null, 'A command is an object with an id, a method and params.');
  const { id, method, params = {} } = message;
  if (typeof id !== 'number' || !Number.isSafeInteger(id) || id < 0)
    return refuse(null, 'The id must be a whole number, from 0.');
  if (typeof method !== 'string') return refuse(id, 'The method must be a string.');
  if (!isObject(params)) return refuse(id, 'The params must be an object.');
  // BiDi lets a command have further fields, and one of this name must not pass for our own.
  const { fault: _fault, ...fields } = message;
  return { ...fields, id, method, params };
}

export function errorMessage(id: number | null, error: unknown): object {
  const { code, message, data } = Failure.from(error);
  return { type: 'error', id, error: code, message, ...(Object.keys(data).length > 0 ? { data } : {}) };
}
