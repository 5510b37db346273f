import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { config, version } from '../../package.json';
import { CLIENT_FILE } from './home.ts';
import { binaryName, PLATFORMS, platformPackage, THIS_PLATFORM } from './platforms.ts';

function manifestOf(name: string): string | undefined {
  try {
    return createRequire(CLIENT_FILE).resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
}

function lacksGlibc(): boolean {
  return process.platform === 'linux' && !Object(process.report?.getReport()).header?.glibcVersionRuntime;
}

function whyMissing(name: string): string {
  if (lacksGlibc()) return 'It needs glibc, which this system lacks. Use a Debian or Ubuntu image in place of Alpine.';
  const foreign = PLATFORMS.map(platformPackage).find(manifestOf);
  if (foreign) {
    return `${foreign} is there instead, so node_modules was made for another system. Delete it and install again here.`;
  }
  return (
    'It is an optional dependency, so --omit=optional, a failed download or a lockfile that lacks it leaves it out. ' +
    `Install again with optional dependencies, or install ${name} ${version} from where you got ${config.publishedName}.`
  );
}

/** The `clicker` that came with this package: built beside it, or in the platform's package. Throws if there is none. */
export function installedBinary(): string {
  const file = binaryName(process.platform);
  const built = join(dirname(CLIENT_FILE), '..', file);
  if (statSync(built, { throwIfNoEntry: false })?.isFile()) return built;
  if (!THIS_PLATFORM) {
    throw new Error(
      `There is no clicker binary for ${process.platform}-${process.arch}, only for ${PLATFORMS.join(', ')}. ` +
        'Run clicker serve on one of those, and use browser.connect.',
    );
  }
  const name = platformPackage(THIS_PLATFORM);
  const manifest = manifestOf(name);
  if (!manifest) throw new Error(`The clicker binary's package, ${name}, is not installed. ${whyMissing(name)}`);
  const reinstall = 'Delete node_modules and install again.';
  // Node's search may end at a package that something else installed, such as the Go project's of the same name.
  const found: unknown = JSON.parse(readFileSync(manifest, 'utf8')).version;
  if (found !== version) {
    throw new Error(
      `${config.publishedName} ${version} needs ${name} ${version}, and found ${found} in ${dirname(manifest)}. ${reinstall}`,
    );
  }
  const binary = join(dirname(manifest), 'bin', file);
  if (!existsSync(binary)) throw new Error(`${name} is damaged: ${binary} is missing. ${reinstall}`);
  return binary;
}

/** This process's environment, without the two variables that would make the compiled binary act as Bun itself. */
export function binaryEnvironment(): NodeJS.ProcessEnv {
  const { BUN_OPTIONS: _options, BUN_BE_BUN: _beBun, ...env } = process.env;
  return env;
}
