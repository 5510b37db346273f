import { open, readFile, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import extract from 'extract-zip';
import { messageOf } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { executableIn, PLATFORM, PRODUCTS, type Product, topFolder } from '../browser/installed/cache.ts';
import { RECEIPT_NAME, type Receipt } from '../browser/installed/receipt.ts';
import { codeOf, diskFailure } from './system-error.ts';
import { damageIn } from './verify.ts';

const TYPE_BITS = 0o170000;
const LINK = 0o120000;
const FOLDER = 0o040000;
const PLAIN_FILE = 0o100644;
const LONGEST_LINK = 4096;

/** The fault is the archive's. The message says what it is, as a clause. */
export class BadArchive extends Error {}

export interface Unpacked {
  product: Product;
  folder: string;
  receipt: Receipt;
}

async function checkSignature(zip: string): Promise<void> {
  await using file = await open(zip);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(60), 0, 60, 0);
  const start = buffer.toString('utf8', 0, bytesRead);
  if (start.startsWith('PK')) return;
  const kind = start.trimStart().startsWith('<') ? 'a web page, not a zip,' : 'not a zip,';
  throw new BadArchive(bytesRead ? `it is ${kind} and begins ${quote(start)}` : 'it is empty');
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

/** Turns the files that stand in for links into links, none of which may lead out of the folder. */
async function makeLinks(folder: string, paths: Set<string>): Promise<Receipt['links']> {
  const links: Receipt['links'] = [];
  for (const path of paths) links.push({ path, target: await readFile(join(folder, path), 'utf8') });
  for (const { path, target } of links) {
    await rm(join(folder, path));
    await symlink(target, join(folder, path));
  }
  const root = await realpath(folder);
  for (const { path, target } of links) {
    // Each link of a chain may look harmless, so what counts is where it really ends.
    const end = await realpath(join(root, path)).catch(() => undefined);
    const isSafe = !isAbsolute(target) && isInside(root, resolve(root, dirname(path), target));
    if (!isSafe || !end || !isInside(root, end))
      throw new BadArchive(`its link ${quote(path)} leads to ${quote(target)}, which is not inside its folder`);
  }
  return links;
}

/** Extracts a zip with each link as a plain file, so that there is none to write through. */
async function extractFlat(
  zip: string,
  into: string,
  products: readonly Product[],
  signal?: AbortSignal,
): Promise<Unpacked & { linkPaths: Set<string> }> {
  const files = new Map<string, Receipt['files'][number]>();
  const linkPaths = new Set<string>();
  let product: Product | undefined;
  const onEntry: extract.Options['onEntry'] = (entry) => {
    signal?.throwIfAborted();
    const { fileName, uncompressedSize: size, crc32 } = entry;
    const [top, ...rest] = fileName.split('/');
    product ??= products.find((candidate) => topFolder(candidate) === top);
    if (!product || top !== topFolder(product)) {
      const expected = (product ? [product] : products).map((name) => `${topFolder(name)}/`).join(' or ');
      throw new BadArchive(`it holds ${quote(fileName)}, where a zip for ${PLATFORM} has everything in ${expected}`);
    }
    const mode = entry.externalFileAttributes >>> 16;
    const isLink = (mode & TYPE_BITS) === LINK;
    const path = rest.join('/');
    if (fileName.endsWith('/') || (mode & TYPE_BITS) === FOLDER) return;
    if (files.has(path)) throw new BadArchive(`it holds ${quote(fileName)} twice`);
    if (isLink && size > LONGEST_LINK) throw new BadArchive(`its link ${quote(path)} is too long`);
    // A zip made from a cached folder brings the old receipt, which the new one replaces.
    if (path === RECEIPT_NAME && !isLink) return;
    files.set(path, { path, size, crc32, executable: !isLink && (mode & 0o100) !== 0 });
    if (!isLink) return;
    linkPaths.add(path);
    entry.externalFileAttributes = (PLAIN_FILE << 16) >>> 0;
  };
  try {
    await extract(zip, { dir: into, onEntry });
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof BadArchive) throw error;
    if (['EEXIST', 'ENOTDIR'].includes(codeOf(error))) throw new BadArchive('it has an entry beneath a link or a file');
    throw diskFailure(error) ?? new BadArchive(`it is cut short, corrupt or unsafe (${messageOf(error)})`);
  }
  if (!product) throw new BadArchive('it holds no files');
  const receipt: Receipt = { version: 1, files: [...files.values()], links: [] };
  return { product, folder: join(into, topFolder(product)), receipt, linkPaths };
}

/** Unpacks a zip of one of these products into an empty folder, checks every byte of it, and writes its receipt. */
export async function unpack(
  zip: string,
  into: string,
  { products = PRODUCTS, channel, signal }: { products?: readonly Product[]; channel?: string; signal?: AbortSignal },
): Promise<Unpacked> {
  await checkSignature(zip);
  const { product, folder, receipt: flat, linkPaths } = await extractFlat(zip, into, products, signal);
  // extract-zip checks no checksums.
  const damage = await damageIn(folder, flat);
  if (damage) throw new BadArchive(`it is corrupt (${damage})`);
  const files = flat.files.filter(({ path }) => !linkPaths.has(path));
  const receipt: Receipt = { version: 1, channel, files, links: await makeLinks(folder, linkPaths) };

  const program = relative(folder, executableIn(folder, product)).replaceAll(sep, '/');
  const entry = files.find(({ path }) => path === program);
  if (!entry && !linkPaths.has(program)) throw new BadArchive(`it has no ${program}`);
  if (entry && !entry.executable && process.platform !== 'win32')
    throw new BadArchive(
      `its ${program} is not marked as executable, as happens when a zip is packed again on Windows`,
    );
  await rm(join(folder, RECEIPT_NAME), { force: true });
  await writeFile(join(folder, RECEIPT_NAME), JSON.stringify(receipt), { flag: 'wx' });
  return { product, folder, receipt };
}
