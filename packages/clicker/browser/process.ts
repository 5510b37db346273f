import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { Readable, Writable } from 'node:stream';
import { type CdpTransport, pipeTransport } from './chrome/cdp-transport.ts';
import { environmentFor } from './profile.ts';

const STDERR_KEPT = 8000;

/** A crash names its cause first and then prints a long stack, so it is the middle that goes. */
function shortened(text: string): string {
  return text.length > 2 * STDERR_KEPT ? `${text.slice(0, STDERR_KEPT)}…${text.slice(-STDERR_KEPT)}` : text;
}

/** A browser that we started, with the beginning and the end of what it wrote to stderr. */
export class BrowserProcess {
  stderr = '';
  /** Resolves with how it ended, in words. */
  readonly exited: Promise<string>;
  readonly #child: ChildProcess;

  constructor(path: string, args: string[], withPipe: boolean, env: NodeJS.ProcessEnv = environmentFor(args)) {
    this.#child = spawn(path, args, {
      env,
      // In a process group of its own it is spared the terminal's Ctrl+C, and can be ended with all its children.
      detached: process.platform !== 'win32',
      stdio: withPipe ? ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'] : ['ignore', 'ignore', 'pipe'],
    });
    this.#child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.stderr = shortened(this.stderr + text);
    });
    this.exited = new Promise((resolve) => {
      this.#child.once('error', (error) => resolve(`could not be run (${error.message})`));
      this.#child.once('exit', (code, signal) =>
        resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`),
      );
    });
  }

  get pid(): number {
    return this.#child.pid ?? 0;
  }

  pipe(): CdpTransport {
    const [, , , toBrowser, fromBrowser] = this.#child.stdio ?? [];
    if (toBrowser instanceof Writable && fromBrowser instanceof Readable) return pipeTransport(toBrowser, fromBrowser);
    throw new Error('The debugging pipe could not be opened.');
  }

  /** Resolves with the first group of a pattern, once stderr holds it. */
  announced(pattern: RegExp): Promise<string> {
    return new Promise((resolve) => {
      const look = (): void => {
        const found = pattern.exec(this.stderr)?.[1];
        if (found) resolve(found);
        else this.#child.stderr?.once('data', look);
      };
      look();
    });
  }

  /** Waits until nothing holds its stderr any more. A helper that left the group, such as the crash handler, may stay. */
  async helpersEnded(limitMs: number): Promise<void> {
    const { stderr } = this.#child;
    if (stderr?.closed === false)
      await Promise.race([new Promise((done) => stderr.once('close', done)), Bun.sleep(limitMs)]);
  }

  /** Ends whatever is left of it, and reads its stderr to the end. */
  async kill(): Promise<void> {
    const { pid, exitCode, signalCode } = this.#child;
    if (pid === undefined) return;
    if (process.platform !== 'win32') {
      try {
        process.kill(-pid, 'SIGKILL');
      } catch {
        // The group is empty already.
      }
    } else if (exitCode === null && signalCode === null) {
      spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
    }
    await this.exited;
    await this.helpersEnded(100);
    for (const stream of this.#child.stdio) stream?.destroy();
  }
}
