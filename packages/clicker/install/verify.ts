import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { type Product, productFolder } from '../browser/installed/cache.ts';
import { type Receipt, readReceipt, visibleDamage } from '../browser/installed/receipt.ts';

async function checksum(path: string, buffer: Buffer): Promise<number> {
  await using file = await open(path);
  let sum = 0;
  for (;;) {
    const { bytesRead } = await file.read(buffer, 0, buffer.length);
    if (bytesRead === 0) return sum;
    sum = crc32(buffer.subarray(0, bytesRead), sum);
  }
}

/** The first way in which a folder differs from its receipt. It reads every byte. */
export async function damageIn(folder: string, receipt: Receipt): Promise<string | undefined> {
  const visible = visibleDamage(folder, receipt);
  if (visible) return visible;
  const buffer = Buffer.alloc(2 ** 20);
  for (const { path, crc32: expected } of receipt.files) {
    const sum = await checksum(join(folder, path), buffer).catch(() => undefined);
    if (sum !== expected) return `${path} ${sum === undefined ? 'cannot be read' : 'has a wrong checksum'}`;
  }
  return undefined;
}

/** What is wrong with a cached product, if anything. */
export async function damageOf(version: string, product: Product): Promise<string | undefined> {
  const folder = productFolder(version, product);
  const receipt = readReceipt(folder);
  return receipt ? damageIn(folder, receipt) : 'it has no receipt to be checked against';
}

export async function isIntact(version: string, product: Product): Promise<boolean> {
  return (await damageOf(version, product)) === undefined;
}
