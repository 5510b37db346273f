import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '#protocol/failure.ts';
import { executableIn, versionsFolder } from '../browser/installed/cache.ts';
import { log } from '../log.ts';
import type { Installed } from './install.ts';
import type { Job } from './progress.ts';
import { BadArchive, type Unpacked, unpack } from './unpack.ts';
import { Workshop } from './workshop.ts';

const ANSWER_LIMIT_MS = 30_000;

/** A zip's name has no version. On Windows and macOS a path inside it does, and on Linux the program tells it. */
async function versionOf({ product, folder, receipt }: Unpacked): Promise<string | undefined> {
  const inPath = /(?:^|\/Versions\/)(\d+(?:\.\d+){3})(?:\.manifest$|\/)/;
  const [named] = receipt.files.flatMap(({ path }) => inPath.exec(path)?.[1] ?? []);
  // Asked for its version, chrome.exe opens a window.
  if (named || (process.platform === 'win32' && product === 'chrome')) return named;
  try {
    const child = Bun.spawn([executableIn(folder, product), '--version'], {
      stderr: 'ignore',
      timeout: ANSWER_LIMIT_MS,
    });
    const [said] = await Promise.all([new Response(child.stdout).text(), child.exited]);
    return /\b\d+(\.\d+){3}\b/.exec(said)?.[0];
  } catch {
    return undefined;
  }
}

/** Installs a Chrome for Testing zip that is on this machine. */
export async function installFromZip(zip: string, given: string | undefined, job: Job): Promise<Installed> {
  const refusal = (reason: string): Failure => new Failure('invalid argument', `Could not install ${zip}: ${reason}.`);
  if (!statSync(zip, { throwIfNoEntry: false })?.isFile()) throw refusal('there is no such file');
  await using workshop = await Workshop.open(job);
  job.onProgress({ message: `Unpacking ${zip}`, done: 0 });
  const unpacked = await unpack(zip, await workshop.emptyFolder(), {}).catch((error: unknown) => {
    throw error instanceof BadArchive ? refusal(`${error.message}. Fetch Chrome for Testing’s own zip again`) : error;
  });
  const { product, folder } = unpacked;
  const told = await versionOf(unpacked);
  if (given && told && given !== told) log.warn(`The zip holds ${product} ${told}, and is installed as ${given}.`);
  const version = given ?? told;
  if (!version)
    throw refusal(`its ${product} did not tell its version. Name it: \`clicker install <version> --from <zip>\``);
  if (product === 'chromedriver' && !existsSync(join(versionsFolder(), version)))
    throw refusal(`it is the chromedriver of ${version}. Install the browser of that version first`);
  await workshop.accept(folder);
  await workshop.publish(version);
  return { version, product, changed: true };
}
