import { elementOf, keyOf } from '../nodes.ts';
import type { Key } from '../types.ts';
import { AUDITOR, type Auditor, type Findings } from './findings.ts';

/** Runs the audit, whose large bundle is sent apart and only on demand. Null if this document has not got it yet. */
export function audit(root: Key | null, limit: number): Promise<Findings> | null {
  const auditor: Auditor | undefined = Reflect.get(globalThis, Symbol.for(AUDITOR));
  return auditor?.(root === null ? document : elementOf(root), limit, keyOf) ?? null;
}
