import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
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
  if (/\.(webp|avif|gif|bmp|tiff?|svg|pdf)$/i.test(path ?? '')) {
    throw errorFrom({
      error: 'invalid argument',
      message: `Could not save ${path}: a screenshot is a .png or a .jpg.`,
    });
  }
  const type = options.type ?? (/\.jpe?g$/i.test(path ?? '') ? 'jpeg' : /\.png$/i.test(path ?? '') ? 'png' : undefined);
  const { data = '' } = await channel.call('screenshot', { ...options, type, selector });
  return received(data, path);
}
