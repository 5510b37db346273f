/** The record that a trace file embeds. Times are milliseconds since `startedAt`. */
export interface TraceRecord {
  format: 'vibium-trace';
  version: 1;
  browser: string;
  /** In ISO 8601. */
  startedAt: string;
  duration: number;
  steps: Step[];
  /** JPEGs in base64. Steps that left the page looking the same share one. */
  screenshots: string[];
  console: ConsoleLine[];
  network: NetworkLine[];
  /** The steps as a program for the JS client. */
  script: string;
  /** What there was no room for, such as "12 screenshots". */
  dropped: string[];
}

export interface Step {
  command: string;
  params: Record<string, unknown>;
  at: number;
  duration: number;
  /** The number of its page, from 1, and that page's URL afterwards. */
  page?: number;
  url?: string;
  result?: string;
  error?: { code: string; message: string };
  /** What it waited for on the way. */
  log: string[];
  /** An index into `screenshots`, or why there is none. */
  screenshot?: number | string;
}

export interface ConsoleLine {
  at: number;
  level: string;
  text: string;
  /** How many times it came in a row. */
  count: number;
  source?: string;
}

export interface NetworkLine {
  at: number;
  method: string;
  url: string;
  type?: string;
  status?: number;
  failure?: string;
  duration?: number;
}
