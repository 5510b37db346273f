import { Failure } from '#protocol/failure.ts';
import type { Scanned } from '../cli/scan.ts';
import { exitWith, failureOutput, type Output, resultOutput } from '../output.ts';
import { buildId, claimOf, sessionName } from './address.ts';
import { ask } from './ask.ts';

const SIGNALS = { SIGINT: 130, SIGTERM: 143 };

function findClaim({ session, subcommand, next }: Scanned): string | undefined {
  // A command that plainly has a browser of its own must not wait for a daemon that is stuck.
  if (subcommand !== 'open' && /^(https?|file):/.test(next ?? '')) return undefined;
  try {
    return claimOf(sessionName(session));
  } catch {
    // The whole program reports this, if the command is for a session at all.
    return undefined;
  }
}

/**
 * The short way for a warm command: the daemon, which has the parser loaded, gets the words as they are.
 * With no output nothing was done, and the command is left to the whole program.
 */
export async function forward(args: string[], scanned: Scanned): Promise<Output | undefined> {
  const claim = findClaim(scanned);
  if (claim === undefined) return undefined;
  const listeners = Object.entries(SIGNALS).map(([signal, code]) => {
    const listener = (): void => exitWith({ ...failureOutput(new Failure('unknown error', 'Interrupted.')), code });
    process.on(signal, listener);
    return { signal, listener };
  });
  try {
    const answer = await ask(claim, { type: 'args', args, build: buildId(), cwd: process.cwd(), level: scanned.level });
    if (answer.type === 'failure') throw new Failure(answer.code, answer.message, answer.data);
    return answer.type === 'reply' ? resultOutput(answer.reply.value, answer.reply.text) : undefined;
  } catch (error) {
    return failureOutput(error);
  } finally {
    for (const { signal, listener } of listeners) process.off(signal, listener);
  }
}
