const UTF8_NAMES = 0x800;

function fields(...values: [bytes: 2 | 4, value: number][]): Buffer {
  return Buffer.concat(
    values.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}

/** A zip of one file, which is the only form in which WebDriver servers take an upload. */
export function zipOf(fileName: string, content: Buffer): Buffer {
  const name = Buffer.from(fileName);
  const [version, stored, time, date] = [20, 0, 0, 0x21];
  const described = Buffer.concat([
    fields([2, version], [2, UTF8_NAMES], [2, stored], [2, time], [2, date]),
    fields([4, Bun.hash.crc32(content)], [4, content.length], [4, content.length], [2, name.length], [2, 0]),
  ]);
  const entry = Buffer.concat([fields([4, 0x04034b50]), described, name, content]);
  // No comment and no attributes, and the entry is at offset 0.
  const directory = Buffer.concat([fields([4, 0x02014b50], [2, version]), described, Buffer.alloc(14), name]);
  const end = fields([4, 0x06054b50], [4, 0], [2, 1], [2, 1], [4, directory.length], [4, entry.length], [2, 0]);
  return Buffer.concat([entry, directory, end]);
}
