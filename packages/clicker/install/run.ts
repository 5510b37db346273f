import { resolve } from 'node:path';
import { quote } from '#protocol/text.ts';
import { executableOf, PLATFORM, productFolder, VERSION_FORM, versionsFolder } from '../browser/installed/cache.ts';
import { findBrowser } from '../browser/installed/find.ts';
import { log } from '../log.ts';
import { printResult, UsageError } from '../output.ts';
import { installFromZip } from './from-zip.ts';
import { type Installed, install, skipsDownload } from './install.ts';
import { CHANNELS } from './manifest.ts';
import { type Job, SILENCE_MS } from './progress.ts';
import { diskFailure } from './system-error.ts';
import { aptPrefix, installLibraries } from './system-libraries.ts';
import { showProgress } from './terminal.ts';
import { isIntact } from './verify.ts';
import { listCached, prune } from './versions.ts';

export interface InstallFlags {
  headlessShell?: boolean;
  from?: string;
  withDeps?: boolean;
  list?: boolean;
  prune?: boolean;
  timeout?: number;
}

function checkUsage(wanted: string | undefined, flags: InstallFlags): void {
  if (wanted === undefined) return;
  if (flags.list) throw new UsageError('--list takes no channel or version.');
  if (VERSION_FORM.test(wanted)) return;
  if (!CHANNELS.includes(wanted))
    throw new UsageError(
      `${quote(wanted)} is neither a channel (${CHANNELS.join(', ')}) nor a whole version, such as 152.0.7977.54.`,
    );
  if (flags.from !== undefined)
    throw new UsageError('With --from, give the zip’s exact version or none, not a channel.');
}

async function printList(): Promise<void> {
  const cached = await listCached();
  const lines = cached.map(
    ({ version, product, path, damage }) =>
      `${version}  ${product.padEnd(21)}  ${damage ? `damaged: ${damage}` : path}`,
  );
  printResult({ installed: cached }, lines.join('\n') || `Nothing is installed in ${versionsFolder()}.`);
}

function describeRemoved(removed: string[]): string {
  return removed.length > 0 ? `Removed ${removed.join(', ')}.` : 'There was no version to remove.';
}

async function printInstalled({ version, product, changed }: Installed, removed: string[] | undefined): Promise<void> {
  const browser = product === 'chromedriver' ? null : executableOf(version, product);
  const chromedriver = (await isIntact(version, 'chromedriver')) ? executableOf(version, 'chromedriver') : null;
  const launched = browser && (await findBrowser(undefined, product === 'chrome-headless-shell'));
  if (launched !== browser)
    log.warn(`Launches will use ${launched}. For this one, set VIBIUM_BROWSER_PATH to its path.`);
  const lines = [
    `${changed ? 'Installed' : 'Already installed:'} Chrome for Testing ${version} (${PLATFORM})`,
    ...(browser ? [`Browser: ${browser}`] : []),
    `Chromedriver: ${chromedriver ?? 'not installed'}`,
    ...(removed ? [describeRemoved(removed)] : []),
  ];
  printResult({ version, platform: PLATFORM, browser, chromedriver, changed, removed }, lines.join('\n'));
}

async function change(wanted: string | undefined, flags: InstallFlags, job: Job): Promise<void> {
  const { from, headlessShell, withDeps } = flags;
  if (flags.prune && !wanted && from === undefined && !headlessShell && !withDeps) {
    const removed = await prune(undefined, job);
    return printResult({ removed }, describeRemoved(removed));
  }
  if (from === undefined && skipsDownload())
    return printResult({ skipped: true }, 'Skipping the browser download, since VIBIUM_SKIP_BROWSER_DOWNLOAD is set.');
  // The other systems' zips need nothing more. Where it cannot work, it fails before the long download.
  const needsLibraries = withDeps && process.platform === 'linux';
  if (needsLibraries) aptPrefix();
  const installed =
    from === undefined
      ? await install({ wanted, browser: headlessShell ? 'chrome-headless-shell' : 'chrome', withDriver: true }, job)
      : await installFromZip(resolve(from), wanted, job);
  if (needsLibraries) await installLibraries(productFolder(installed.version, installed.product));
  await printInstalled(installed, flags.prune ? await prune(installed.version, job) : undefined);
}

export async function runInstall(word: string | undefined, flags: InstallFlags): Promise<void> {
  const wanted = word?.toLowerCase();
  checkUsage(wanted, flags);
  if (flags.list) return printList();
  using display = showProgress();
  await change(wanted, flags, { silenceMs: flags.timeout ?? SILENCE_MS, onProgress: display.onProgress }).catch(
    (error: unknown) => {
      throw diskFailure(error) ?? error;
    },
  );
}
