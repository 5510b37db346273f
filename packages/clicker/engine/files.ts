import { access, constants, mkdir } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { messageOf } from '#protocol/failure.ts';
import type { Call } from './call.ts';
import { safetyOf } from './safety/safety.ts';

async function allowedPath(call: Call, given: string, use: 'read' | 'written'): Promise<string> {
  const path = resolve(call.cwd, given);
  const fault = await safetyOf(call.session)?.fileFault(path, use);
  if (fault !== undefined) throw call.fail('not allowed', fault);
  return path;
}

/** Every file that a command reads for its caller is named through this. */
export async function pathToRead(call: Call, given: string): Promise<string> {
  const path = await allowedPath(call, given, 'read');
  await access(path, constants.R_OK).catch((error: unknown) => {
    const isMissing = Reflect.get(Object(error), 'code') === 'ENOENT';
    throw call.fail('invalid argument', isMissing ? `there is no file ${path}.` : `${messageOf(error)}.`);
  });
  return path;
}

/** Every file that a command writes for its caller is named through this, which also makes its folder. */
export async function pathToWrite(call: Call, given: string): Promise<string> {
  const path = await allowedPath(call, given, 'written');
  await mkdir(dirname(path), { recursive: true }).catch((error: unknown) => {
    throw call.fail('invalid argument', `${messageOf(error)}.`);
  });
  return path;
}
