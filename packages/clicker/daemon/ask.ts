import type { Socket } from 'bun';
import { Failure, messageOf } from '#protocol/failure.ts';
import { systemCodeOf, writeNow } from '../output.ts';
import { IS_WINDOWS, pidOf, releaseClaim, socketOf } from './address.ts';
import { type Answer, encode, lineReader, type Message, type Request } from './messages.ts';

/** A daemon says at once that it has a request, however long the work then takes. */
const ACCEPT_LIMIT_MS = 15_000;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Removes what a killed daemon left. */
async function clearAway(claim: string): Promise<Answer> {
  releaseClaim(claim);
  const { removeOrphanedProfiles } = await import('../browser/profile.ts');
  await removeOrphanedProfiles();
  return { type: 'absent' };
}

/** Puts one request to the daemon that holds a claim. Hanging up, as `signal` or our own end does, cancels it. */
export async function ask(claim: string | undefined, request: Request, signal?: AbortSignal): Promise<Answer> {
  if (claim === undefined) return { type: 'absent' };
  const pid = pidOf(claim);
  // Anyone can take the name of a dead daemon's pipe, and would then be sent what the user types.
  if (IS_WINDOWS && !isRunning(pid)) return clearAway(claim);
  const lost = (why: string): Failure => new Failure('connection failed', `The background browser ${why}`);
  const outcome = Promise.withResolvers<Answer>();
  let unsent = Buffer.from(encode(request));
  let isAccepted = false;
  let answer: Answer | undefined;
  const send = (socket: Socket): void => {
    if (unsent.length > 0) unsent = unsent.subarray(Math.max(socket.write(unsent), 0));
  };
  const read = lineReader((line) => {
    const message: Message = JSON.parse(line);
    isAccepted = true;
    if (message.type === 'log') writeNow('stderr', message.line);
    else if (message.type !== 'accepted') answer = message;
    // After `close` the daemon hangs up by exiting, and only then is everything gone.
    if (answer && answer.type !== 'closed') outcome.resolve(answer);
  });
  const close = (): void => {
    if (answer || !isAccepted) outcome.resolve(answer ?? { type: 'absent' });
    else outcome.reject(lost('ended before it answered. Start another with clicker open <url>.'));
  };

  let socket: Socket;
  try {
    const handlers = { open: send, drain: send, close, data: (_: Socket, chunk: Buffer) => read(chunk) };
    socket = await Bun.connect({ unix: socketOf(claim), socket: { ...handlers, error: close } });
  } catch (error) {
    if (['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(String(systemCodeOf(error)))) return clearAway(claim);
    throw lost(`cannot be reached at ${claim}: ${messageOf(error)}.`);
  }
  const timer = setTimeout(() => {
    if (!isAccepted) outcome.reject(lost(`does not answer. End its process, ${pid}, and open it again.`));
  }, ACCEPT_LIMIT_MS);
  const cancel = (): void => outcome.reject(new Failure('unknown error', 'Interrupted.'));
  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  try {
    return await outcome.promise;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
    socket.terminate();
  }
}
