import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { BUN, ROOT, run } from './commands.mjs';
import { ensureSelenium } from './selenium.ts';
import { aptInstall, ensureBrowser, hasCommand } from './setup.mjs';

/** The programs that tests run on Linux, each with the Debian packages that bring it. */
const TOOLS: Record<string, string[]> = {
  Xvfb: ['xvfb'],
  ps: ['procps'],
  zsh: ['zsh'],
  fish: ['fish'],
  openssl: ['openssl'],
  ffprobe: ['ffmpeg'],
  'firefox-esr': ['firefox-esr'],
  chromedriver: ['chromium-driver'],
  java: ['default-jre-headless'],
};

function ensureTools(): void {
  const missing = Object.entries(TOOLS).flatMap(([command, packages]) => (hasCommand(command) ? [] : packages));
  if (process.platform !== 'linux' || missing.length === 0 || aptInstall(missing)) return;
  console.error(`Some tests will fail until these packages are installed: ${missing.join(' ')}`);
}

/** Installs what the tests need and runs them with Bun's arguments. Gives the exit code and the JUnit report. */
export async function runForReport(args: string[]): Promise<{ code: number; xml: string }> {
  ensureBrowser();
  ensureTools();
  ensureSelenium();
  const report = join(ROOT, 'dist', `tests-${process.pid}.xml`);
  // The limit only ends a hang. Installing a package or starting Firefox can take a minute on a busy machine.
  const code = run(BUN, ['test', '--timeout=180000', '--reporter=junit', `--reporter-outfile=${report}`, ...args]);
  const xml = await Bun.file(report)
    .text()
    .catch(() => '');
  await rm(report, { force: true });
  return { code, xml };
}

/** Runs tests, prints their count, and gives the exit code. */
export async function runTests(args: string[]): Promise<number> {
  const { code, xml } = await runForReport(args);
  const count = (name: string): number =>
    Number(new RegExp(`<testsuites [^>]*\\b${name}="(\\d+)"`).exec(xml)?.[1] ?? 0);
  console.log(`${count('tests') - count('failures') - count('skipped')} passed, ${count('failures')} failed`);
  return code;
}
