import { quote } from '#protocol/text.ts';
import type { Key } from '../types.ts';

/** One line of a snapshot. */
export interface Line {
  depth: number;
  /** With page text in quotes, and keys marked for the engine to turn into refs. */
  text: string;
  /** Whether it is in the viewport. */
  seen: boolean;
  /** How high it stands in the page's outline, from 0 for a landmark to 6 for the least heading. */
  rank?: number;
  /** The `<iframe>` whose lines belong under it. */
  frame?: Key;
  /** It changes by itself: as a small `ticker`, or within a larger `feed`. */
  restless?: 'ticker' | 'feed';
}

export interface Capture {
  /** Differs from one document to the next. */
  document: number;
  url: string;
  title: string;
  lines: Line[];
  /** What the password fields hold, so that the engine can keep it out of every reply. */
  passwords: string[];
}

/** Page text as a JSON string in which nothing reads as a ref. */
export function quotePage(text: string, length = Number.POSITIVE_INFINITY): string {
  return quote(text.toWellFormed(), length).replace(/@(?=e\d)/g, '\\u0040');
}
