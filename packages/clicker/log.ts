import pino from 'pino';

let destination = (line: string): void => void process.stderr.write(line);

/** JSON lines on stderr. Stdout is kept for results and protocols. */
export const log: pino.Logger = pino(
  { base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
  { write: (line: string) => destination(line) },
);

/** Sends the lines elsewhere, for a process that has no stderr of its own. */
export function redirectLog(write: (line: string) => void): void {
  destination = write;
}
