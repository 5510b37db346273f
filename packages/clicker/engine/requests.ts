const MOST_TRACKED = 5000;

export interface OpenRequest {
  context: string;
  url: string;
  method: string;
  startedAt: number;
}

/** The requests that a page has in flight. */
export class OpenRequests {
  readonly open = new Map<string, OpenRequest>();
  /** When one last began or ended. */
  changedAt = 0;

  began(id: string, request: Omit<OpenRequest, 'startedAt'>): void {
    if (/^(data|blob):|\/favicon\.ico$/.test(request.url) || this.open.size >= MOST_TRACKED) return;
    this.changedAt = performance.now();
    this.open.set(id, { ...request, startedAt: this.changedAt });
  }

  ended(id: string): void {
    if (this.open.delete(id)) this.changedAt = performance.now();
  }

  /** The browser does not always report the end of what a closed document had asked for. */
  forget(context?: string): void {
    for (const [id, request] of this.open) if (context === undefined || request.context === context) this.ended(id);
  }
}
