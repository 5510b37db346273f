import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { createInterface } from 'node:readline';
import { kebab } from '../protocol/text.ts';
import { findBinary } from './binary.ts';
import { debug, isDebugging, writeStderr } from './debug.ts';
import { errorFrom, reportOf } from './error-codes.ts';

const START_LIMIT_MS = 60_000;
const LAST_OUTPUT_MS = 500;
const EXIT_LIMIT_MS = 5000;
/** A browser with a named profile must have time to write it. */
const KEPT_EXIT_LIMIT_MS = 25_000;
const STDERR_KEPT = 20;
/** These may hold a password, and anyone can read a command line. */
const PRIVATE_OPTIONS = ['proxy', 'httpCredentials', 'extraHeaders', 'remote', 'cdp', 'remoteHeaders', 'capabilities'];

/** An option as the binary's flags: a list repeats its flag, and an object is JSON. */
function flagsOf([name, value]: [string, unknown]): string[] {
  if (value === undefined || value === null || value === false) return [];
  if (Array.isArray(value)) return value.flatMap((item) => flagsOf([name, item]));
  if (value === true) return [`--${kebab(name)}`];
  return [`--${kebab(name)}=${typeof value === 'string' ? value : JSON.stringify(value)}`];
}

function logEntry(line: string): { level?: string; msg?: string; progress?: number } {
  try {
    return Object(JSON.parse(line));
  } catch {
    return {};
  }
}

function start(path: string, args: string[], settings: object): ChildProcessWithoutNullStreams {
  // These two would make the compiled binary act as Bun itself.
  const { BUN_OPTIONS: _options, BUN_BE_BUN: _beBun, ...env } = process.env;
  debug('Starting the binary', { path });
  try {
    return spawn(path, args, {
      env: { ...env, ...settings },
      windowsHide: true,
      // It is spared the terminal's Ctrl+C, so that a script's own handler can still use the browser.
      detached: process.platform !== 'win32',
    });
  } catch (error) {
    throw errorFrom({ error: 'connection failed', message: `Could not start ${path}: ${reportOf(error).message}.` });
  }
}

/** A `clicker serve` of our own, which ends when this process does. */
export class OwnServer {
  readonly token: string = randomBytes(24).toString('hex');
  readonly #path = findBinary();
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #exited: Promise<string>;
  readonly #stderr: string[] = [];
  readonly #exitLimit: number;
  readonly #options: object;

  constructor(options: object) {
    this.#options = options;
    this.#exitLimit = Reflect.get(options, 'profile') ? KEPT_EXIT_LIMIT_MS : EXIT_LIMIT_MS;
    const entries = Object.entries({ ...options, verbose: isDebugging }).filter(([, value]) => value !== null);
    const isPrivate = ([name]: [string, unknown]): boolean => PRIVATE_OPTIONS.includes(name);
    const args = ['serve', '--exit-with-stdin', ...entries.filter((entry) => !isPrivate(entry)).flatMap(flagsOf)];
    this.#child = start(this.#path, args, {
      VIBIUM_TOKEN: this.token,
      VIBIUM_PRIVATE_OPTIONS: JSON.stringify(Object.fromEntries(entries.filter(isPrivate))),
    });
    this.#exited = new Promise((resolve) => {
      this.#child.once('error', (error) => resolve(`could not be run (${error.message})`));
      this.#child.once('exit', (code, signal) => {
        const done = (): void => resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`);
        // Its last words may still be in the pipes, which a wrapper script's other children can hold open for ever.
        const timer = setTimeout(done, LAST_OUTPUT_MS);
        this.#child.once('close', () => {
          clearTimeout(timer);
          done();
        });
      });
    });
    this.#child.stdin.on('error', () => {});
    createInterface({ input: this.#child.stderr }).on('line', (line) => {
      const { level, msg, progress } = logEntry(line);
      if (isDebugging) writeStderr(line);
      else if (level === 'warn' || progress !== undefined) writeStderr(`vibium: ${msg}`);
      if (level === undefined && this.#stderr.push(line) > STDERR_KEPT) this.#stderr.shift();
    });
  }

  /** Resolves with its URL once it listens. From then on it no longer keeps this process alive. */
  async listening(site: Error): Promise<string> {
    let timer: NodeJS.Timeout | undefined;
    const port = new Promise<number | string>((resolve) => {
      timer = setTimeout(resolve, START_LIMIT_MS, `did not listen within ${START_LIMIT_MS / 1000}s`);
      createInterface({ input: this.#child.stdout }).on('line', (line) => {
        const found = /ws:\/\/localhost:(\d+)/.exec(line);
        if (found) resolve(Number(found[1]));
      });
    });
    const outcome = await Promise.race([port, this.#exited]);
    clearTimeout(timer);
    if (typeof outcome === 'string') {
      const said = this.#stderr.join('\n');
      const flag = /unknown option '(--[^'=]+)/.exec(said)?.[1];
      const unknown = Object.keys(this.#options).find((name) => `--${kebab(name)}` === flag);
      if (unknown) {
        const hint = unknown === 'args' ? ' Put the browser’s flags in VIBIUM_CHROME_ARGS.' : '';
        throw errorFrom({ error: 'invalid argument', message: `launch has no option ${unknown}.${hint}` }, site);
      }
      const error = this.#child.exitCode === 2 ? 'invalid argument' : 'connection failed';
      throw errorFrom({ error, message: `Could not start ${this.#path}: it ${outcome}.\n${said}`.trim() }, site);
    }
    const { stdin, stdout, stderr } = this.#child;
    for (const handle of [this.#child, stdin, stdout, stderr]) Reflect.get(handle, 'unref')?.call(handle);
    return `ws://127.0.0.1:${outcome}`;
  }

  /** Ends it, and resolves when it and its browser are gone. */
  async stop(): Promise<void> {
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), this.#exitLimit);
    this.#child.ref();
    this.#child.stdin.end();
    await this.#exited;
    clearTimeout(timer);
  }
}
