import { expect, test } from 'bun:test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { platformManifest } from '../../../npm/manifests.ts';
import { version } from '../../../package.json';
import { binaryName, PLATFORMS } from '../../../packages/client/platforms.ts';
import { binaryFor } from '../../../scripts/release/cross-compile.ts';
import { RELEASE, tarballName } from '../../../scripts/release/tarballs.ts';
import { aptInstall, hasCommand } from '../../../scripts/setup.mjs';
import { ROOT, run, useFolders } from '../../support/clicker.ts';
import { startSite } from '../../support/site.ts';

const SLOW_MS = 600_000;
const newFolder = useFolders();
const site = startSite();

test('the checksums are those of the six tarballs', async () => {
  const { stdout, code } = await run(['sha256sum', '--check', 'SHA256SUMS'], { cwd: RELEASE });
  expect({ good: stdout.match(/: OK$/gm).length, code }).toEqual({ good: 6, code: 0 });
});

test.each([...PLATFORMS])('the package for %s satisfies publint, and its binary is executable', async (platform) => {
  const tarball = join(RELEASE, tarballName(platformManifest(platform)));
  const { stdout, code } = await run(['node', join(ROOT, 'node_modules/publint/src/cli.js'), tarball, '--strict']);
  expect(code, stdout).toBe(0);
  const listing = await run(['tar', '-tvzf', tarball, `package/bin/${binaryName(platform)}`]);
  expect(listing.stdout).toStartWith('-rwxr-xr-x');
});

/** Where a Mach-O file's signature begins, and its code directory, which lists a hash for each page before that. */
function signatureOf(file) {
  const LC_CODE_SIGNATURE = 0x1d;
  let command = 32;
  for (let left = file.readUInt32LE(16); left > 0; left--, command += file.readUInt32LE(command + 4)) {
    if (file.readUInt32LE(command) !== LC_CODE_SIGNATURE) continue;
    const start = file.readUInt32LE(command + 8);
    return { start, directory: file.subarray(start + file.readUInt32BE(start + 16)) };
  }
  throw new Error('The binary has no signature.');
}

test.each(['darwin-x64', 'darwin-arm64'])('the signature of %s covers every page of the binary', (platform) => {
  const file = readFileSync(binaryFor(platform));
  const { start, directory } = signatureOf(file);
  const [magic, hashes, pages, limit] = [0, 16, 28, 32].map((offset) => directory.readUInt32BE(offset));
  const pageSize = 2 ** directory[39];
  expect({ magic, limit, pages }).toEqual({ magic: 0xfade0c02, limit: start, pages: Math.ceil(start / pageSize) });
  const wrong = Array.from({ length: pages }, (_, page) => page).filter((page) => {
    const hash = Bun.CryptoHasher.hash(
      'sha256',
      file.subarray(page * pageSize, Math.min((page + 1) * pageSize, limit)),
    );
    return !hash.equals(directory.subarray(hashes + page * 32, hashes + (page + 1) * 32));
  });
  expect(wrong).toHaveLength(0);
});

test(
  'under QEMU, linux-arm64 drives this machine’s browser',
  async () => {
    if (!hasCommand('qemu-aarch64-static')) aptInstall(['qemu-user-static', 'libc6-arm64-cross']);
    const clicker = ['qemu-aarch64-static', '-L', '/usr/aarch64-linux-gnu', binaryFor('linux-arm64')];
    expect((await run([...clicker, '--version'])).stdout).toBe(`Clicker v${version}\n`);
    const url = site.serve('<form action="/sent"><button name="by" value="arm">Send</button></form>');
    const { stderr, code } = await run([...clicker, 'click', url, 'button', '--headless'], { cwd: newFolder() });
    expect(code, stderr).toBe(0);
    expect(site.requestsFor('/sent').map(({ search }) => search)).toEqual(['?by=arm']);
  },
  SLOW_MS,
);
