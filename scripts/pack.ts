// `npm run pack [-- <platform>…]`: the tarballs of a release, their checksums and the notices, in dist/release.
import { cp, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { PLATFORMS, THIS_PLATFORM } from '../packages/client/platforms.ts';
import { buildBins } from './build/bins.ts';
import { NOTICES_FILE } from './build/notices.ts';
import { BINARY } from './commands.mjs';
import { binaryFor, crossCompile } from './release/cross-compile.ts';
import { packMain, packPlatform, RELEASE } from './release/tarballs.ts';

function megabytes(path: string): string {
  return `${(Bun.file(path).size / 1e6).toFixed(2)} MB`;
}

async function checksumLine(path: string): Promise<string> {
  return `${Bun.CryptoHasher.hash('sha256', await Bun.file(path).bytes(), 'hex')}  ${basename(path)}\n`;
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !PLATFORMS.some((platform) => platform === name));
if (unknown !== undefined) {
  console.error(`"${unknown}" is not a platform. Give none for all, or some of: ${PLATFORMS.join(', ')}.`);
  process.exit(2);
}

await rm(RELEASE, { recursive: true, force: true });
// Postinstall, if it ever ran in this checkout, has put this platform's binary among them.
await buildBins();
const main = await packMain({ into: RELEASE });
console.log(`${basename(main)}: ${megabytes(main)}`);
const tarballs = [main];
// One after another, since each holds a whole runtime in memory.
for (const platform of PLATFORMS.filter((name) => asked.length === 0 || asked.includes(name))) {
  if (platform !== THIS_PLATFORM) await crossCompile(platform);
  const tarball = await packPlatform(platform, binaryFor(platform), { into: RELEASE });
  console.log(`${basename(tarball)}: ${megabytes(tarball)}, with a binary of ${megabytes(binaryFor(platform))}`);
  tarballs.push(tarball);
}
await cp(join(dirname(BINARY), NOTICES_FILE), join(RELEASE, NOTICES_FILE));
await Bun.write(join(RELEASE, 'SHA256SUMS'), (await Promise.all(tarballs.map(checksumLine))).join(''));
console.log(`They are in ${RELEASE}`);
