import { messageOf } from '#protocol/failure.ts';
import { MAX_MESSAGE_DEPTH } from '#protocol/limits.ts';
import { Refusal } from './refusal.ts';

function endOfString(json: string, start: number): number {
  for (let at = json.indexOf('"', start + 1); at !== -1; at = json.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (json[at - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return json.length;
}

/** Looks at the text alone, so that nothing is built from a message that will be refused. */
export function depthRefusal(json: string): Refusal | undefined {
  let depth = 0;
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') at = endOfString(json, at);
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MAX_MESSAGE_DEPTH) {
      return new Refusal(400, 'invalid argument', `The message is nested more than ${MAX_MESSAGE_DEPTH} levels deep.`);
    }
  }
  return undefined;
}

export function sizeRefusal(bytes: number, limit: number): Refusal | undefined {
  if (bytes <= limit) return undefined;
  return new Refusal(
    413,
    'invalid argument',
    `The message is larger than this server’s limit, ${limit / 2 ** 20} MiB.`,
  );
}

/** The id of a message that is not to be parsed. Clients write it as the first field or the last. */
export function idOfRefused(json: string): number | null {
  const first = /^\s*\{(?:\s*"\w+"\s*:\s*"[^"\\]*"\s*,)*\s*"id"\s*:\s*(\d{1,15})\s*,/.exec(json.slice(0, 300));
  const found = first ?? /,\s*"id"\s*:\s*(\d{1,15})\s*\}\s*$/.exec(json.slice(-100));
  return found ? Number(found[1]) : null;
}

/** A request's body as JSON, or undefined if it has none. */
export async function readJson(request: Request, limit: number): Promise<unknown> {
  const announced = sizeRefusal(Number(request.headers.get('content-length')) || 0, limit);
  if (announced) throw announced;
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of request.body ?? []) {
    bytes += chunk.length;
    const tooLarge = sizeRefusal(bytes, limit);
    if (tooLarge) throw tooLarge;
    chunks.push(chunk);
  }
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks));
    const tooDeep = depthRefusal(text);
    if (tooDeep) throw tooDeep;
    return text.trim() ? JSON.parse(text) : undefined;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(400, 'invalid argument', `The body is not JSON in UTF-8: ${messageOf(error)}.`);
  }
}
