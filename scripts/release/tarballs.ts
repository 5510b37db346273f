import { cp, mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { $ } from 'bun';
import { type Manifest, mainManifest, platformManifest } from '../../npm/manifests.ts';
import { binaryName, type Platform } from '../../packages/client/platforms.ts';
import { NOTICES_FILE } from '../build/notices.ts';
import { BUN, ROOT } from '../commands.mjs';

export const RELEASE = join(ROOT, 'dist/release');

export interface PackOptions {
  /** The folder for the tarball. */
  into: string;
  gzipLevel?: number;
}

/** The file name that npm gives a package's tarball. */
export function tarballName({ name, version }: Manifest): string {
  return `${name.replace('@', '').replace('/', '-')}-${version}.tgz`;
}

/** Packs a manifest and files, given as sources by their paths in the package, and gives the tarball's path. */
async function pack(manifest: Manifest, files: Record<string, string>, options: PackOptions): Promise<string> {
  const { into, gzipLevel = 9 } = options;
  const tarball = join(into, tarballName(manifest));
  const stage = await mkdtemp(join(tmpdir(), 'vibium-pack-'));
  try {
    await Bun.write(join(stage, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
    for (const [path, source] of Object.entries({ LICENSE: join(ROOT, 'LICENSE'), ...files })) {
      await cp(source, join(stage, path), { recursive: true });
    }
    await mkdir(into, { recursive: true });
    await $`${BUN} pm pack --quiet --ignore-scripts --gzip-level ${gzipLevel} --filename ${tarball}`.cwd(stage).quiet();
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
  return tarball;
}

/** Packs the built client, the bins and the install script. */
export async function packMain(options: PackOptions): Promise<string> {
  const hasReadme = await Bun.file(join(ROOT, 'README.md')).exists();
  const paths = ['dist/client', 'dist/bin', ...(hasReadme ? ['README.md'] : [])];
  return pack(mainManifest(), Object.fromEntries(paths.map((path) => [path, join(ROOT, path)])), options);
}

/** Packs a compiled binary, with the notices that the build left beside it. */
export function packPlatform(platform: Platform, binary: string, options: PackOptions): Promise<string> {
  const files = { [`bin/${binaryName(platform)}`]: binary, [NOTICES_FILE]: join(dirname(binary), NOTICES_FILE) };
  return pack(platformManifest(platform), files, options);
}
