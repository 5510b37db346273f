import { readFile } from 'node:fs/promises';
import { Failure, messageOf } from '#protocol/failure.ts';

function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [first, second] = bytes;
  // Without a byte order mark, UTF-16 shows by the zero beside its first letter.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

/** Decodes text as editors and shells save it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array, source = 'The input'): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Guessing at a legacy encoding would silently change someone's password.
    const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n|\r|\n/);
    const line = lines.findIndex((text) => text.includes('\ufffd')) + 1;
    throw new Failure('invalid argument', `${source} is neither UTF-8 nor UTF-16, at line ${line}. Save it as UTF-8.`);
  }
}

export async function readTextFile(path: string): Promise<string> {
  const bytes = await readFile(path).catch((error: unknown) => {
    const isMissing = Reflect.get(Object(error), 'code') === 'ENOENT';
    throw new Failure(
      'invalid argument',
      isMissing ? `There is no file ${path}.` : `Could not read ${path}: ${messageOf(error)}.`,
    );
  });
  return decodeText(bytes, path);
}
