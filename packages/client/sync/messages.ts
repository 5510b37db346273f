import type { MessagePort } from 'node:worker_threads';
import type { ErrorReport } from '../error-codes.ts';

/** A value on its way between the threads. Only the outer levels are looked into, and the rest is cloned whole. */
export type Packed =
  | { plain: unknown }
  | { bytes: Uint8Array }
  | { list: Packed[] }
  | { record: Record<string, Packed> }
  | { callback: number; source: string }
  | { object: number; methods?: string[]; fields?: Record<string, Packed> };

export type Message =
  | { type: 'call'; id: number; target: number; method: string; args: Packed[] }
  | { type: 'return'; id: number; value: Packed }
  | { type: 'throw'; id: number; report: ErrorReport; stack?: string }
  | { type: 'release'; target: number; times: number };

export interface WorkerStart {
  vibiumPort: MessagePort;
  signals: Int32Array;
}

/** The places in `signals`. The first counts messages, and is what the main thread sleeps on. */
export const MESSAGES = 0;
export const HEARTBEATS = 1;
export const EXITED = 2;
export const HEARTBEAT_MS = 250;

/** The target that stands for `browser` itself. */
export const ROOT = 0;

export function mapValues<From, To>(record: Record<string, From>, convert: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value)]));
}

/** Unpacks a value, with each side's own way to resolve what refers to the other. */
export function unpack(
  packed: Packed,
  resolve: (reference: Extract<Packed, { callback: number } | { object: number }>) => unknown,
): unknown {
  if ('plain' in packed) return packed.plain;
  if ('bytes' in packed) return Buffer.from(packed.bytes.buffer, packed.bytes.byteOffset, packed.bytes.byteLength);
  if ('list' in packed) return packed.list.map((item) => unpack(item, resolve));
  if ('record' in packed) return mapValues(packed.record, (field) => unpack(field, resolve));
  return resolve(packed);
}

/** Packs a value. `refer` gives the packed form of what cannot be cloned, and nothing for all else. */
export function pack(value: unknown, refer: (value: object) => Packed | undefined, depth = 1): Packed {
  if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return { plain: value };
  if (Buffer.isBuffer(value)) return { bytes: value };
  const reference = refer(value);
  if (reference || depth === 0) return reference ?? { plain: value };
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return { plain: value };
  const parts = mapValues({ ...value }, (part) => pack(part, refer, depth - 1));
  // Cloned whole, it keeps its cycles.
  if (Object.values(parts).every((part) => 'plain' in part)) return { plain: value };
  return Array.isArray(value) ? { list: Object.values(parts) } : { record: parts };
}
