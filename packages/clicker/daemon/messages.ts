// One connection carries one request and its answers, each a line of JSON.
import type { ErrorCode, ErrorData } from '#protocol/errors.ts';
import type { LogLevel } from '../cli/scan.ts';
import type { Step, StepReply } from '../cli/step.ts';

const MESSAGE_VERSION = 1;

/** What a daemon must know of whoever runs a step. */
export interface Caller {
  /** A daemon of another build would read the command by other rules, so it answers `outdated`. */
  build: string;
  cwd: string;
  level: LogLevel;
}

/** Every build must understand `status` and `close` from every other, or it could not be replaced. */
export type Request =
  | { type: 'status' }
  | { type: 'close' }
  | ({ type: 'args'; args: string[] } & Caller)
  | ({ type: 'step'; step: Step } & Caller);

export interface Status {
  name: string;
  pid: number;
  version: string;
  /** Where the last command that said so left the current tab. */
  url: string | null;
  headless: boolean;
  idleMs: number;
  idleTimeoutMs: number;
}

export type Answer =
  | { type: 'reply'; reply: StepReply }
  | { type: 'failure'; code: ErrorCode; message: string; data: ErrorData }
  | { type: 'status'; status: Status }
  | { type: 'closed' }
  /** The command line is wrong, or is not for a background browser. Nothing was done. */
  | { type: 'declined' }
  | { type: 'outdated'; version: string }
  /** No daemon took the request. Nothing was done. */
  | { type: 'absent' };

export type Message = Answer | { type: 'accepted' } | { type: 'log'; line: string };

export function encode(message: Request | Message): string {
  return `${JSON.stringify({ v: MESSAGE_VERSION, ...message })}\n`;
}

/** Gives a function that takes a stream's chunks, and calls back with each whole line. */
export function lineReader(onLine: (line: string) => void): (chunk: Buffer) => void {
  let pieces: Buffer[] = [];
  return (chunk) => {
    let from = 0;
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10, from)) {
      const line = Buffer.concat([...pieces, chunk.subarray(from, end)]).toString();
      pieces = [];
      from = end + 1;
      onLine(line);
    }
    // The socket may use its buffer again.
    pieces.push(Buffer.from(chunk.subarray(from)));
  };
}
