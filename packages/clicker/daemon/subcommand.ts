import type { Command } from 'commander';
import { takeSession } from '../cli/root.ts';
import { printResult, UsageError } from '../output.ts';
import { sessionName } from './address.ts';
import { closeSessions, listSessions } from './control.ts';

async function close({ all }: { all?: boolean }, command: Command): Promise<void> {
  const { session } = command.optsWithGlobals();
  if (all && session !== undefined) throw new UsageError('Give --all or --session, not both.');
  const names = all ? (await listSessions()).map(({ name }) => name) : [sessionName(session)];
  const { value, text } = await closeSessions(names);
  printResult(value, text);
}

async function sessions(_: object, command: Command): Promise<void> {
  const { session } = command.optsWithGlobals();
  const wanted = session === undefined ? undefined : sessionName(session);
  const found = (await listSessions()).filter(({ name }) => wanted === undefined || name === wanted);
  const width = Math.max(...found.map(({ name }) => name.length));
  const lines = found.map(({ name, pid, idleMs, url }) =>
    `${name.padEnd(width)}  pid ${pid}  idle ${Math.floor(idleMs / 60_000)}m  ${url ?? ''}`.trimEnd(),
  );
  printResult({ sessions: found }, lines.join('\n') || 'No background browser is open.');
}

async function daemon(_: object, command: Command): Promise<void> {
  const { serveSession } = await import('./server.ts');
  const isServing = await serveSession(sessionName(command.optsWithGlobals().session));
  printResult({ isServing }, isServing ? 'Serving the session.' : 'The session is served already.');
  if (isServing) await new Promise(() => {});
}

export function register(program: Command): void {
  const add = (name: string, description: string): Command =>
    takeSession(program.command(name)).description(description).helpGroup('Background browser:');
  add('close', 'Close the background browser.').option('--all', 'Close those of all sessions').action(close);
  add('sessions', 'List the background browsers.').action(sessions);
  takeSession(program.command('daemon', { hidden: true })).action(daemon);
}
