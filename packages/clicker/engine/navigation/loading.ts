import type { PageState } from '#injected/loading.ts';
import { refreshDelayOf } from '#protocol/refresh.ts';

export type Stage = PageState['stage'];

export const REFUSED = 'The page’s beforeunload dialog was dismissed.';

const ORDER: Stage[] = ['commit', 'domcontentloaded', 'load'];

export function hasReached(stage: Stage, wanted: Stage): boolean {
  return ORDER.indexOf(stage) >= ORDER.indexOf(wanted);
}

/** What the browser's events tell of the navigations of one page or frame. */
export class Loading {
  /** How many navigations to another document have begun. */
  starts = 0;
  startedAt = 0;
  /** The URL with which the latest of them began. */
  startedFor = '';
  /** How many documents have arrived. */
  commits = 0;
  /** How many times the URL has been set, within a document or with a new one. */
  moves = 0;
  /** The navigation that has begun, and has no document yet. */
  pending: { id: string | null; url: string } | undefined;
  /** When the document asked for a navigation that the browser has yet to begin. */
  askedAt: number | undefined;
  stage: Stage = 'load';
  committedAt = 0;
  /** The latest navigation's HTTP status, or why its request failed. */
  status: number | null = null;
  error: { url: string; text: string } | undefined;
  /** After how many milliseconds its `Refresh` header asks for another page. */
  refreshMs: number | null = null;
  /** Why the latest navigation left the old page in place, where that is known. */
  diversion: string | undefined;
  refusals = 0;
  /** How many documents have finished loading, the browser's error pages included. */
  loads = 0;
  #latest: string | null = null;

  constructor(public url: string) {}

  asked(url: string): void {
    if (!this.pending && !url.startsWith('javascript:')) this.askedAt = performance.now();
  }

  started(id: string | null, url: string): void {
    this.askedAt = undefined;
    this.starts++;
    this.startedAt = performance.now();
    this.startedFor = url;
    this.#latest = id;
    this.pending = { id, url };
    this.status = null;
    this.refreshMs = null;
    this.error = undefined;
  }

  committed(url: string): void {
    this.pending = undefined;
    this.commits++;
    this.stage = 'commit';
    this.committedAt = performance.now();
    this.moved(url);
  }

  reached(stage: Stage): void {
    this.stage = stage;
    if (stage === 'load') this.loads++;
  }

  moved(url: string): void {
    this.askedAt = undefined;
    this.moves++;
    this.url = url;
  }

  /** It ended with no document of its own: it failed, was given up, or became a download. */
  ended(id: string | null): void {
    if (this.pending?.id === id || this.pending?.id === null) this.pending = undefined;
  }

  /** A beforeunload dialog was dismissed. The browser reports no end for the navigation that opened it. */
  refused(): void {
    this.refusals++;
    this.pending = this.askedAt = undefined;
    this.diversion = REFUSED;
  }

  answered(id: string | null, status: number, refresh: string | undefined): void {
    if (id === this.#latest) [this.status, this.refreshMs] = [status, refreshDelayOf(refresh)];
    if (status === 204 || status === 205) this.diversion = `The server answered ${status}, with no content.`;
  }

  failed(id: string | null, url: string, text: string): void {
    if (id !== this.#latest || /ABORTED/.test(text)) return;
    this.error = { url, text };
    // The browser shows its error page under that URL.
    this.url = url;
  }
}
