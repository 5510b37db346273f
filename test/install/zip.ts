import { crc32, deflateRawSync } from 'node:zlib';

/** Little-endian numbers, each given as a size in bytes and a value. */
function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, size);
      return bytes;
    }),
  );
}

/** Writes a zip of exactly these entries, also those that a zip tool would refuse. An entry has `data` or a `link`. */
export function zipOf(entries) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const { name, data = '', link, mode = 0o644, deflate = false } of entries) {
    const [path, content] = [Buffer.from(name), Buffer.from(link ?? data)];
    const stored = deflate ? deflateRawSync(content) : content;
    const type = link ? 0o120000 : name.endsWith('/') ? 0o040111 : 0o100000;
    const method = fields([2, 20], [2, 0x800], [2, deflate ? 8 : 0], [4, 0x210000]);
    const sizes = fields([4, crc32(content)], [4, stored.length], [4, content.length], [2, path.length], [2, 0]);
    const place = fields([6, 0], [4, (type | mode) * 0x10000], [4, offset]);
    directory.push(fields([4, 0x02014b50], [2, 0x31e]), method, sizes, place, path);
    bodies.push(Buffer.concat([fields([4, 0x04034b50]), method, sizes, path, stored]));
    offset += bodies.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const counts = fields([4, 0x06054b50], [4, 0], [2, entries.length], [2, entries.length]);
  return Buffer.concat([...bodies, listing, counts, fields([4, listing.length], [4, offset], [2, 0])]);
}
