import type { Command } from 'commander';
import type { Command as Declared } from '#protocol/command.ts';
import { commands } from '#protocol/table.ts';
import { claimOf, sessionName } from '../daemon/address.ts';
import { backgroundBrowser } from '../daemon/control.ts';
import { log } from '../log.ts';
import { printResult, UsageError } from '../output.ts';
import { interruptible } from './interrupt.ts';
import { addPageCommands } from './page-commands.ts';
import { namesItsPage, type Step, type StepReply } from './step.ts';

function hasBackgroundBrowser(): boolean {
  try {
    return claimOf(sessionName(undefined)) !== undefined;
  } catch {
    // What is wrong with a session is no concern of a command that uses none.
    return false;
  }
}

function refuseIfLost({ subcommand, name, launch }: Step): void {
  const { cli }: Declared = commands[name];
  const sets = cli?.sets;
  if (!sets || (sets === 'profile' && (launch.profile ?? launch.cdp) !== undefined)) return;
  throw new UsageError(
    `With a URL, ${subcommand} would change a browser that then closes. Run clicker open first, and leave the URL out${sets === 'profile' ? ', or give --profile' : ''}.`,
  );
}

async function run(step: Step, command: Command, signal: AbortSignal): Promise<StepReply> {
  if (!namesItsPage(step)) return backgroundBrowser(sessionName(command.optsWithGlobals().session)).run(step, signal);
  refuseIfLost(step);
  if (hasBackgroundBrowser()) {
    log.warn('With a URL, a command runs in a browser of its own. To move the background browser, use clicker open.');
  }
  const { ownBrowser } = await import('./own-browser.ts');
  return ownBrowser(step.launch, true).run(step, signal);
}

export function register(program: Command): void {
  addPageCommands(program, async (step, command) => {
    const { value, text } = await interruptible((signal) => run(step, command, signal));
    printResult(value, text);
  });
}
