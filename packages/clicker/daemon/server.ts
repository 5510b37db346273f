import { once } from 'node:events';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { Failure } from '#protocol/failure.ts';
import { VERSION } from '#protocol/version.ts';
import { parseStep } from '../cli/page-commands.ts';
import { scanArgs } from '../cli/scan.ts';
import { namesItsPage, type Step } from '../cli/step.ts';
import { log, redirectLog } from '../log.ts';
import { beforeExit, exit, isExiting } from '../shutdown.ts';
import { buildId, draftClaim, IS_WINDOWS, releaseClaim, socketOf, takeClaim } from './address.ts';
import { HeldBrowser } from './held-browser.ts';
import { type Answer, type Caller, encode, lineReader, type Request, type Status } from './messages.ts';

const IDLE_TIMEOUT_MS = 30 * 60_000;
/** How long a daemon waits for the `open` that started it, which may have been killed meanwhile. */
const FIRST_OPEN_MS = 60_000;
const CLAIM_CHECK_MS = 2000;

function stepFrom(args: string[], cwd: string): Step | undefined {
  try {
    const step = parseStep(scanArgs(args).subcommand, args, cwd);
    return namesItsPage(step) ? undefined : step;
  } catch {
    // The caller's own parser prints the help, or says what is wrong.
    return undefined;
  }
}

/** Answers the requests for one session, and exits when none has come for too long. */
class Daemon {
  readonly #build = buildId();
  /** Those whose steps are running. They get the log. */
  readonly #callers = new Map<Socket, Caller>();
  #browser: HeldBrowser | undefined;
  #idleTimeout = IDLE_TIMEOUT_MS;
  #idleSince = Date.now();
  #timer = setTimeout(exit, FIRST_OPEN_MS, 0);

  constructor(private readonly session: string) {}

  accept(socket: Socket): void {
    const onLine = async (line: string): Promise<void> => {
      // Hanging up tells the caller that nothing was done.
      if (isExiting()) return void socket.destroy();
      socket.write(encode({ type: 'accepted' }));
      const answer = await this.#answer(line, socket).catch((error: unknown): Answer => {
        const { code, message, data } = Failure.from(error);
        return { type: 'failure', code, message, data };
      });
      socket.write(encode(answer));
    };
    socket.on('data', lineReader(onLine)).on('error', () => socket.destroy());
  }

  relay(line: string): void {
    const { values } = log.levels;
    const rank = values[JSON.parse(line).level] ?? 0;
    for (const [socket, { level }] of this.#callers) {
      if (rank >= (values[level] ?? 0)) socket.write(encode({ type: 'log', line }));
    }
  }

  async #answer(line: string, socket: Socket): Promise<Answer> {
    const request: Request = JSON.parse(line);
    if (request.type === 'status') return { type: 'status', status: this.#status() };
    if (request.type === 'close') {
      void exit(0);
      return { type: 'closed' };
    }
    if (request.build !== this.#build) return { type: 'outdated', version: VERSION };
    const step = request.type === 'step' ? request.step : stepFrom(request.args, request.cwd);
    if (!step) return { type: 'declined' };
    if (!this.#browser && step.subcommand !== 'open') return { type: 'absent' };
    clearTimeout(this.#timer);
    this.#callers.set(socket, request);
    try {
      return await this.#run(step, request, socket);
    } finally {
      this.#callers.delete(socket);
      this.#idleSince = Date.now();
      if (this.#callers.size === 0 && this.#idleTimeout > 0) this.#timer = setTimeout(exit, this.#idleTimeout, 0);
    }
  }

  async #run(step: Step, { cwd }: Caller, socket: Socket): Promise<Answer> {
    const hangUp = new AbortController();
    socket.once('close', () => hangUp.abort());
    this.#browser ??= this.#start(step);
    this.#browser.check(step.launch);
    this.#idleTimeout = step.idleTimeout ?? this.#idleTimeout;
    return { type: 'reply', reply: await this.#browser.run(step, { cwd, signal: hangUp.signal }) };
  }

  #start({ launch }: Step): HeldBrowser {
    const browser = new HeldBrowser(launch);
    // With no browser there is no session, but those who wait for it are told why first.
    browser.started.catch(() => setImmediate(exit, 1));
    return browser;
  }

  #status(): Status {
    return {
      name: this.session,
      pid: process.pid,
      version: VERSION,
      url: this.#browser?.url ?? null,
      headless: this.#browser?.launch.headless ?? false,
      idleMs: this.#callers.size > 0 ? 0 : Date.now() - this.#idleSince,
      idleTimeoutMs: this.#idleTimeout,
    };
  }
}

/** Makes this process the daemon of a session, unless it has one. */
export async function serveSession(session: string): Promise<boolean> {
  const daemon = new Daemon(session);
  const draft = draftClaim();
  let claim: string | undefined;
  beforeExit(async () => releaseClaim(claim ?? draft));
  const server = createServer((socket) => daemon.accept(socket));
  await once(server.listen(socketOf(draft)), 'listening');
  if (IS_WINDOWS) writeFileSync(draft, '');
  else chmodSync(draft, 0o600);
  claim = takeClaim(draft, session);
  if (claim === undefined) return false;
  // Once its socket is deleted, as with the whole cache, nobody could ever close this browser.
  setInterval((path) => existsSync(path) || void exit(0), CLAIM_CHECK_MS, claim);
  log.level = 'debug';
  redirectLog((line) => daemon.relay(line));
  return true;
}
