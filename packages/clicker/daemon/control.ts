import { Failure } from '#protocol/failure.ts';
import { VERSION } from '#protocol/version.ts';
import type { Target } from '../cli/own-browser.ts';
import type { Step, StepReply } from '../cli/step.ts';
import { log } from '../log.ts';
import { allClaims, buildId, claimOf, DEFAULT_SESSION } from './address.ts';
import { ask } from './ask.ts';
import type { Answer, Status } from './messages.ts';

/** Replacing a daemon takes two rounds, and each one that exits just as it is reached takes another. */
const MOST_ROUNDS = 6;

/** Starts a daemon, and returns once the session has one. That may be another, which was started at the same time. */
async function startDaemon(session: string): Promise<void> {
  // It keeps our folder and environment, so that a relative path in VIBIUM_CHROME_ARGS means what it does here.
  const child = Bun.spawn([process.execPath, 'daemon', '--json', `--session=${session}`], {
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const reader = child.stdout.getReader();
  const { value } = await reader.read();
  await reader.cancel();
  child.unref();
  const reason = value ? JSON.parse(Buffer.from(value).toString()).error?.message : 'its process exited at once.';
  if (reason) throw new Failure('session not created', `Could not start the background browser: ${reason}`);
}

function refusal(session: string, answer: Answer): Failure {
  const flag = session === DEFAULT_SESSION ? '' : ` --session ${session}`;
  const open = `clicker open <url>${flag}`;
  if (answer.type === 'failure') return new Failure(answer.code, answer.message, answer.data);
  if (answer.type !== 'outdated') {
    const where = flag && ` in the session ${session}`;
    const advice = `Start one with ${open}, or put a URL after the command’s name.`;
    return new Failure('connection failed', `No background browser is open${where}. ${advice}`);
  }
  return new Failure(
    'connection failed',
    `The background browser belongs to another build of clicker (v${answer.version}; this is v${VERSION}). Replace it with ${open}, which loses its pages.`,
  );
}

/** Only `open` starts or replaces a daemon: any other command would then act on a blank page, and seem to succeed. */
async function runStep(session: string, step: Step, signal: AbortSignal): Promise<StepReply> {
  const level = log.isLevelEnabled('debug') ? 'debug' : log.isLevelEnabled('info') ? 'info' : 'error';
  for (let round = 1; ; round++) {
    const claim = claimOf(session);
    const answer = await ask(claim, { type: 'step', step, build: buildId(), cwd: process.cwd(), level }, signal);
    if (answer.type === 'reply') return answer.reply;
    if (answer.type === 'failure' || step.subcommand !== 'open' || round === MOST_ROUNDS)
      throw refusal(session, answer);
    if (answer.type === 'outdated') {
      log.warn(`Replacing the background browser, which belongs to another build of clicker (v${answer.version}).`);
      await ask(claim, { type: 'close' });
    } else await startDaemon(session);
  }
}

async function statusOf(claim: string | undefined): Promise<Status[]> {
  const answer = await ask(claim, { type: 'status' });
  return answer.type === 'status' ? [answer.status] : [];
}

export async function isOpen(session: string): Promise<boolean> {
  return (await statusOf(claimOf(session))).length > 0;
}

export async function listSessions(): Promise<Status[]> {
  const statuses = await Promise.all(allClaims().map(statusOf));
  return statuses.flat().sort((a, b) => a.name.localeCompare(b.name));
}

export async function closeSessions(sessions: string[]): Promise<StepReply> {
  const answers = await Promise.all(sessions.map((session) => ask(claimOf(session), { type: 'close' })));
  const closed = sessions.filter((_, index) => answers[index]?.type === 'closed');
  const lines = closed.map((name) => `Closed the background browser${name === DEFAULT_SESSION ? '' : ` ${name}`}.`);
  return { value: { closed }, text: lines.join('\n') || 'No background browser was open.' };
}

export function backgroundBrowser(session: string): Target {
  return { run: (step, signal) => runStep(session, step, signal), close: () => closeSessions([session]) };
}
