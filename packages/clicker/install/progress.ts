/** A step of an install. A download counts bytes in `done`, and has a `total` if the server names one. */
export interface Progress {
  message: string;
  done: number;
  total?: number;
}

export type OnProgress = (progress: Progress) => void;

/** What every step of one install is given. */
export interface Job {
  /** How long a server may stay silent. Zero is no limit. */
  silenceMs: number;
  signal?: AbortSignal | undefined;
  onProgress: OnProgress;
}

export const SILENCE_MS = 30_000;

const BYTES_A_LINE = 50e6;

export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Thins progress out to a line for each step, and one for each quarter of a download. */
export function inLines(write: (line: string, percent: number) => void): OnProgress {
  let last = '';
  return ({ message, done, total }) => {
    const percent = total ? Math.floor((done / total) * 4) * 25 : 0;
    const stage = `${message} ${total ? percent : Math.floor(done / BYTES_A_LINE)}`;
    if (stage === last) return;
    last = stage;
    if (total) write(`${message}: ${percent}% of ${megabytes(total)}`, percent);
    else write(done >= BYTES_A_LINE ? `${message}: ${megabytes(done)}` : message, percent);
  };
}
