import { isUtf8 } from 'node:buffer';
import { writeFile } from 'node:fs/promises';
import type { Protocol } from 'chromium-bidi';
import { messageOf } from '#protocol/failure.ts';
import type { Body } from '#protocol/traffic.ts';
import type { Call } from '../call.ts';
import { pathToWrite } from '../files.ts';
import { safetyOf } from '../safety/safety.ts';
import type { Session } from '../session.ts';
import { logsOf } from './logs.ts';
import type { RequestEntry } from './request-log.ts';

declare module '../../browser/bidi.ts' {
  interface Results {
    'network.getData': Protocol.Network.GetDataResult;
  }
}

const EMPTY = Buffer.alloc(0);

export function isRedirect({ response }: RequestEntry): boolean {
  return [301, 302, 303, 307, 308].includes(response?.status ?? 0) && response?.headers.location !== undefined;
}

async function collected(
  session: Session,
  request: string,
  dataType: 'request' | 'response',
): Promise<Buffer | undefined> {
  const { collector } = logsOf(session).network;
  const data = await session.bidi.send('network.getData', { request, dataType, collector }).catch(() => undefined);
  return data && Buffer.from(data.bytes.value, data.bytes.type === 'base64' ? 'base64' : 'utf8');
}

/** What a request sent, or nothing if the browser does not have it. */
export async function sentBody(session: Session, entry: RequestEntry): Promise<Buffer | undefined> {
  const { postData, method, headers } = entry.request;
  // Chrome gives a body that is no UTF-8 with a character for each byte.
  if (postData !== undefined) return Buffer.from(postData, postData.length === entry.bodySize ? 'latin1' : 'utf8');
  const hasNone = /^(GET|HEAD)$/.test(method) || (entry.bodySize === 0 && !Number(headers['content-length']));
  return hasNone ? EMPTY : collected(session, entry.wireId, 'request');
}

/** The whole body of a response, or nothing if the browser does not have it, or not yet. */
export async function receivedBody(session: Session, entry: RequestEntry): Promise<Buffer | undefined> {
  const { request, response, endedAt, failure } = entry;
  if (!response) return undefined;
  // The steps of a redirect share an id, under which the browser has the last one's body.
  if (isRedirect(entry) || response.status === 204 || request.method === 'HEAD') return EMPTY;
  const length = Number(response.headers['content-length']);
  if (length === 0) return EMPTY;
  const bytes = await collected(session, entry.wireId, 'response');
  // A response that the page does not read never ends, though all of it may be there.
  return (endedAt !== undefined && failure === undefined) || bytes?.length === length ? bytes : undefined;
}

/** Takes secrets out of bytes, which the scrubber cannot do once they are in base64 or in a file. */
function scrubbedBytes(session: Session, bytes: Buffer): Buffer {
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  const text = bytes.toString(encoding);
  const clean = safetyOf(session)?.scrubber.text(text) ?? text;
  return clean === text ? bytes : Buffer.from(clean, encoding);
}

export function asBody(session: Session, bytes: Buffer): Body {
  if (isUtf8(bytes) && !bytes.includes(0)) return { text: bytes.toString() };
  return { data: scrubbedBytes(session, bytes).toString('base64') };
}

export async function saveBody(call: Call, bytes: Buffer, given: string): Promise<{ path: string }> {
  const path = await pathToWrite(call, given);
  await writeFile(path, scrubbedBytes(call.session, bytes)).catch((error: unknown) => {
    throw call.fail('invalid argument', `${messageOf(error)}.`);
  });
  return { path };
}
