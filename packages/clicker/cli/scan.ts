export type LogLevel = 'debug' | 'info' | 'error';

/** What can be told of a command line without a parser. */
export interface Scanned {
  subcommand: string | undefined;
  /** The word after the subcommand. */
  next: string | undefined;
  session: string | undefined;
  level: LogLevel;
  isJson: boolean;
  asksVersion: boolean;
}

const VERSION_FLAGS = ['--version', '-V', '-v'];
const SWITCHES = ['--headless', '--json', '--verbose', '--quiet'];

export function scanArgs(args: string[]): Scanned {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const switches = new Set<string>();
  const others: string[] = [];
  let session: string | undefined;
  const words = args.slice(0, end).values();
  for (const word of words) {
    if (word === '--session') session = words.next().value ?? '';
    else if (word.startsWith('--session=')) session = word.slice('--session='.length);
    else if (SWITCHES.includes(word)) switches.add(word);
    else others.push(word);
  }
  const rest = [...others, ...args.slice(end + 1)];
  const [first = '-', next] = rest;
  return {
    subcommand: first.startsWith('-') ? undefined : first,
    next,
    session,
    level: switches.has('--verbose') ? 'debug' : switches.has('--quiet') ? 'error' : 'info',
    isJson: switches.has('--json'),
    asksVersion: rest.length === 1 && VERSION_FLAGS.includes(first) && session === undefined,
  };
}
