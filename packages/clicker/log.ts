import pino from 'pino';

/** JSON lines on stderr. Stdout is kept for results and protocols. */
export const log: pino.Logger = pino(
  { base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
  { write: (line: string) => void process.stderr.write(line) },
);
