import { lstatSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';

/** It lies inside the folder that it describes, so that one rename puts both in place. */
export const RECEIPT_NAME = '.vibium-receipt.json';

const receiptSchema = z.object({
  version: z.literal(1),
  channel: z.string().optional(),
  files: z.array(z.object({ path: z.string(), size: z.number(), crc32: z.number(), executable: z.boolean() })),
  links: z.array(z.object({ path: z.string(), target: z.string() })),
});

/** What an archive held when it was unpacked. */
export type Receipt = z.output<typeof receiptSchema>;

export function readReceipt(folder: string): Receipt | undefined {
  try {
    return receiptSchema.parse(JSON.parse(readFileSync(join(folder, RECEIPT_NAME), 'utf8')));
  } catch {
    return undefined;
  }
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The first fault that shows without reading any file, which is quick enough for every launch. */
export function visibleDamage(folder: string, { files, links }: Receipt): string | undefined {
  for (const { path, size, executable } of files) {
    const stats = attempt(() => lstatSync(join(folder, path)));
    if (!stats?.isFile()) return `${path} is missing`;
    if (stats.size !== size) return `${path} has ${stats.size} bytes instead of ${size}`;
    if (executable && process.platform !== 'win32' && !(stats.mode & 0o100)) return `${path} is not executable`;
  }
  const broken = links.find(({ path, target }) => attempt(() => readlinkSync(join(folder, path))) !== target);
  return broken && `${broken.path} is not a link to ${broken.target}`;
}
