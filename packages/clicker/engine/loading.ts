import type { PageState } from '#injected/loading.ts';

export type Stage = PageState['stage'];

const ORDER: Stage[] = ['commit', 'domcontentloaded', 'load'];

export function hasReached(stage: Stage, wanted: Stage): boolean {
  return ORDER.indexOf(stage) >= ORDER.indexOf(wanted);
}

/** What the browser's events tell of the navigations of one page or frame. */
export class Loading {
  /** How many navigations to another document have begun. */
  starts = 0;
  /** How many times the URL has been set, within a document or with a new one. */
  moves = 0;
  /** The navigation that has begun, and has no document yet. */
  pending: { id: string | null; url: string } | undefined;
  stage: Stage = 'load';
  committedAt = 0;
  /** The latest navigation's HTTP status, or why its request failed. */
  status: number | null = null;
  error: { url: string; text: string } | undefined;
  /** How many documents have finished loading, the browser's error pages included. */
  loads = 0;
  #latest: string | null = null;

  constructor(public url: string) {}

  started(id: string | null, url: string): void {
    this.starts++;
    this.#latest = id;
    this.pending = { id, url };
    this.status = null;
    this.error = undefined;
  }

  committed(url: string): void {
    this.pending = undefined;
    this.stage = 'commit';
    this.committedAt = performance.now();
    this.moved(url);
  }

  moved(url: string): void {
    this.moves++;
    this.url = url;
  }

  /** It ended with no document of its own: it failed, was given up, or became a download. */
  ended(id: string | null): void {
    if (this.pending?.id === id) this.pending = undefined;
  }

  answered(id: string | null, status: number): void {
    if (id === this.#latest) this.status = status;
  }

  failed(id: string | null, url: string, text: string): void {
    if (id !== this.#latest || /ABORTED/.test(text)) return;
    this.error = { url, text };
    // The browser shows its error page under that URL.
    this.url = url;
  }
}
