import { messageOf } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { findBrowser } from '../browser/installed/find.ts';
import { CAUSES } from '../browser/launch-error.ts';
import { Agent } from '../engine/agent/agent.ts';
import { log } from '../log.ts';
import { printResult } from '../output.ts';
import {
  checkBrowser,
  checkCache,
  checkDisplay,
  checkLibraries,
  checkPlatform,
  checkSandbox,
  type Finding,
} from './checks.ts';

const NO_BROWSER: Finding = { status: 'skipped', detail: 'there is no browser to try' };
const UNKNOWN_CAUSE =
  'Try a fresh browser: run `clicker install`, with VIBIUM_BROWSER_PATH and VIBIUM_CHROME_ARGS unset.';

/** Goes the whole way that a command goes, since a browser may start and still be unable to show a page. */
async function checkLaunch(launch: LaunchOptions): Promise<Finding> {
  try {
    await new Agent({ launch, isOneShot: true }).run('navigate', { url: 'data:text/html,<title>Doctor</title>' });
    return { status: 'ok', detail: 'the browser started and loaded a page' };
  } catch (error) {
    const message = messageOf(error);
    const fix = Object.values(CAUSES).find(({ advice }) => message.endsWith(advice))?.advice ?? UNKNOWN_CAUSE;
    // The last line of a launch failure is its advice.
    const detail = message.startsWith('Could not start the browser') ? message.replace(/\n.*$/, '') : message;
    return { status: 'failed', detail, fix };
  }
}

function describe(check: Finding & { name: string }): string {
  const lines = [...check.detail.split('\n'), ...('fix' in check ? [`Fix: ${check.fix}`] : [])];
  return `${check.status.padEnd(9)}${check.name.padEnd(11)}${lines.join(`\n${' '.repeat(20)}`)}`;
}

/** Checks the machine, and changes nothing on it: in particular it downloads no browser. */
export async function runDoctor(options: LaunchOptions): Promise<void> {
  // The report says all that the warnings would.
  if (log.level === 'info') log.level = 'error';
  const { executablePath, headless = false } = options;
  const found = await findBrowser(executablePath, headless);
  const browser = checkBrowser(found);
  const path = browser.status === 'ok' ? found : undefined;
  const launch = path ? await checkLaunch({ ...options, executablePath: path }) : NO_BROWSER;
  const launchError = launch.status === 'ok' ? '' : launch.detail;
  const findings: Record<string, Finding> = {
    platform: checkPlatform(),
    browser,
    libraries: path ? checkLibraries(path, launchError) : NO_BROWSER,
    display: checkDisplay(headless, launchError),
    sandbox: checkSandbox(launchError),
    cache: await checkCache(path),
    launch,
  };
  const checks = Object.entries(findings).map(([name, finding]) => ({ name, ...finding }));
  const ok = checks.every(({ status }) => status !== 'failed');
  printResult({ ok, checks }, checks.map(describe).join('\n'));
  if (!ok) process.exitCode = 1;
}
