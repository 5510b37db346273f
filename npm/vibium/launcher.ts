import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { binaryEnvironment, installedBinary } from '../../packages/client/installed-binary.ts';

function fail(message: string, args: string[]): void {
  if (args.includes('--json')) console.log(JSON.stringify({ error: { code: 'connection failed', message } }));
  else console.error(`Error: ${message}`);
  process.exitCode = 1;
}

/**
 * Passes signals on to a child, and sees to it that the child ends even if this process gets SIGKILL: a shell then
 * reads the end of its pipe in place of a line. Gives the function to call once the child has ended.
 */
function tieTo(pid: number): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
  const forward = (signal: NodeJS.Signals): void => void process.kill(pid, signal);
  for (const signal of signals) process.on(signal, forward);
  const watchdog = spawn('/bin/sh', ['-c', `read line || kill ${pid}`], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // An image with no shell still runs the command.
  watchdog.on('error', () => {});
  watchdog.stdin.on('error', () => {});
  return () => {
    for (const signal of signals) process.off(signal, forward);
    watchdog.stdin.end('\n');
  };
}

/** Windows gives Ctrl+C to the child itself, which needs time to close its browser, and ends it with this process. */
function outwaitCtrlC(): () => void {
  process.on('SIGINT', () => {});
  return () => {};
}

/** Runs the binary as if it were this process: with its stdio, its signals and its way of ending. */
export function launch(args: string[]): void {
  let binary: string;
  try {
    binary = installedBinary();
  } catch (error) {
    fail(Object(error).message, args);
    return;
  }
  const child = spawn(binary, args, { stdio: 'inherit', env: binaryEnvironment() });
  child.on('error', (error) => fail(`Could not run ${binary} (${error.message}). Install the package again.`, args));
  if (child.pid === undefined) return;
  const untie = process.platform === 'win32' ? outwaitCtrlC() : tieTo(child.pid);
  child.on('exit', (code, signal) => {
    untie();
    process.exitCode = signal ? 128 + constants.signals[signal] : (code ?? 1);
    if (signal) process.kill(process.pid, signal);
  });
}
