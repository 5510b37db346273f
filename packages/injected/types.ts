import type { ErrorCode } from '#protocol/errors.ts';
import type { SelectorPart } from '#protocol/selector.ts';

/** Names one node of one document. The engine keeps a ref for each key that it hears of. */
export type Key = string;

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** A selector's part, with the key in place of a ref. */
export type Part = Exclude<SelectorPart, { kind: 'ref' }> | { kind: 'key'; key: Key };

export type Check = 'Visible' | 'Stable' | 'ReceivesEvents' | 'Enabled' | 'Editable';

/** Why an element is not ready yet. It may be later, so this is a value and no error. */
export interface Blocked {
  type: 'blocked';
  reason: string;
  check?: Check;
}

/** What one look at a document gives. */
export type Outcome<Value> =
  | { type: 'done'; value: Value; followed: boolean }
  | Blocked
  | { type: 'missing' }
  | { type: 'stale' }
  | { type: 'ambiguous'; choices: string[]; count: number }
  | { type: 'frames'; frames: Key[]; parts: Part[] };

export type Reply = { value: unknown } | { error: { code: ErrorCode; message: string } };

/** Stands on both sides of a key in text, where the engine puts the ref. Quoted page text cannot hold it. */
export const KEY_MARK = '\u0001';

export function blocked(reason: string, check?: Check): Blocked {
  return { type: 'blocked', reason, check };
}

export function isBlocked(value: unknown): value is Blocked {
  return typeof value === 'object' && value !== null && 'type' in value && value.type === 'blocked';
}
