import pino from 'pino';
import { write } from './output.ts';

let destination = (line: string): void => write('stderr', line);

/** JSON lines on stderr. Stdout is kept for results and protocols. */
export const log: pino.Logger = pino(
  { base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
  { write: (line: string) => destination(line) },
);

/** Sends the lines elsewhere, for a process that has no stderr of its own. */
export function redirectLog(to: (line: string) => void): void {
  destination = to;
}
