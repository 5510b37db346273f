import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { imageFormatOf } from '../protocol/image-file.ts';
import type { Channel, Options } from './api-object.ts';
import { errorFrom } from './error-codes.ts';

/** Decodes a file that came over the connection, and saves it if the caller named a path. */
export async function received(base64: string, path: string | undefined): Promise<Buffer> {
  const bytes = Buffer.from(base64, 'base64');
  if (path === undefined) return bytes;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, bytes);
  } catch (error) {
    throw errorFrom({ error: 'invalid argument', message: `Could not save ${path}: ${Object(error).message}.` });
  }
  return bytes;
}

export async function screenshot(
  channel: Channel,
  { path, ...options }: Options<'screenshot'>,
  selector?: string,
): Promise<Buffer> {
  const named = imageFormatOf(path);
  if (named === 'other') {
    throw errorFrom({
      error: 'invalid argument',
      message: `Could not save ${path}: a screenshot is a .png or a .jpg.`,
    });
  }
  const { data = '' } = await channel.call('screenshot', { ...options, type: options.type ?? named, selector });
  return received(data, path);
}
