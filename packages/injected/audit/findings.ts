import type { Key } from '../types.ts';

/** The name of the symbol under which the audit's bundle leaves its function. */
export const AUDITOR = 'vibium.audit';

export interface Violation {
  id: string;
  impact: 'critical' | 'serious' | 'moderate' | 'minor';
  help: string;
  helpUrl: string;
  count: number;
  nodes: { key: Key; html: string; fault: string }[];
}

export interface Vital {
  value: number;
  rating: 'good' | 'needs-improvement' | 'poor';
  key?: Key;
}

export interface Findings {
  violations: Violation[];
  vitals: Partial<Record<'lcp' | 'cls' | 'ttfb', Vital>>;
  /** The visible frames in what was checked. */
  frames: Key[];
}

export type KeyOf = (element: Element) => Key;
export type Auditor = (root: Document | Element, limit: number, keyOf: KeyOf) => Promise<Findings>;
