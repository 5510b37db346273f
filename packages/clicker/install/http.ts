import { appendFileSync, closeSync, openSync, statSync, truncateSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatDuration } from '#protocol/duration.ts';
import { Failure, messageOf } from '#protocol/failure.ts';
import { log } from '../log.ts';
import type { Job } from './progress.ts';
import { diskFailure } from './system-error.ts';

/** How many attempts in a row may bring nothing new. */
const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 60_000;

/** A server could not be reached, or did not give what was asked for. */
export class DownloadFailure extends Failure {
  constructor(url: string, reason: string) {
    super(
      'unknown error',
      `Could not download ${withoutSecrets(url)}: ${reason.replace(/\.$/, '')}. ${networkAdvice(reason)}`,
    );
  }
}

class StatusError extends Error {
  readonly isFinal: boolean;
  readonly retryAfterMs: number;

  constructor({ status, headers }: Response) {
    super(`the server answered with status ${status}`);
    this.isFinal = status < 500 && ![408, 416, 429].includes(status);
    this.retryAfterMs = Number(headers.get('retry-after')) * 1000 || 0;
  }
}

function withoutSecrets(url: string): string {
  return url.replace(/^(\w+:\/\/)?[^/]*@/, '$1');
}

function networkAdvice(reason: string): string {
  const trust = /certificate/i.test(reason)
    ? 'To trust a company’s certificate, name its file in NODE_EXTRA_CA_CERTS. '
    : '';
  const proxy = process.env.https_proxy || process.env.HTTPS_PROXY;
  const route = proxy ? `the proxy ${withoutSecrets(proxy)} (HTTPS_PROXY, NO_PROXY)` : 'whether it needs HTTPS_PROXY';
  return `${trust}Check the network, and ${route}. VIBIUM_DOWNLOAD_BASE_URL names a mirror, and \`clicker install --from <zip>\` needs no network.`;
}

type Reader<T> = (response: Response, chunks: AsyncIterable<Uint8Array>) => Promise<T>;

/** One request, which fails only when the server falls silent. Bun's `fetch` itself obeys the proxy variables. */
async function request<T>(url: string, headers: Record<string, string>, job: Job, read: Reader<T>): Promise<T> {
  const stop = new AbortController();
  const silence = new Error(`the server was silent for ${formatDuration(job.silenceMs)}`);
  const timer = job.silenceMs ? setTimeout(() => stop.abort(silence), job.silenceMs) : undefined;
  const signal = job.signal ? AbortSignal.any([job.signal, stop.signal]) : stop.signal;
  // Without `timeout: false`, Bun has a limit of its own.
  const options = { headers, signal, timeout: false };
  try {
    const response = await fetch(url, options);
    timer?.refresh();
    async function* chunks(): AsyncIterable<Uint8Array> {
      for await (const chunk of response.body ?? []) {
        yield chunk;
        timer?.refresh();
      }
    }
    return await read(response, chunks());
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/** Repeats an attempt. One that gets further than all before it does not count as a failure. */
async function retrying<T>(
  url: string,
  job: Job,
  attempts: number,
  attempt: () => Promise<T>,
  reached = () => 0,
): Promise<T> {
  let furthest = reached();
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      job.signal?.throwIfAborted();
      if (error instanceof Failure) throw error;
      if (reached() > furthest) [furthest, failures] = [reached(), 0];
      const status = error instanceof StatusError ? error : undefined;
      // Bun's messages may end in advice for programmers.
      const reason = messageOf(error).replace(/ For more information, pass .*/s, '');
      if (status?.isFinal || failures >= attempts) throw new DownloadFailure(url, reason);
      log.debug({ url: withoutSecrets(url), reason }, 'Trying the download again');
      const pause = Math.max(FIRST_PAUSE_MS * 2 ** failures, status?.retryAfterMs ?? 0);
      await sleep(Math.min(pause, LONGEST_PAUSE_MS), undefined, { signal: job.signal });
    }
  }
}

export function fetchText(url: string, job: Job, attempts = ATTEMPTS): Promise<string> {
  return retrying(url, job, attempts, () =>
    request(url, {}, job, async (response, chunks) => {
      if (!response.ok) throw new StatusError(response);
      return new TextDecoder().decode(Buffer.concat(await Array.fromAsync(chunks)));
    }),
  );
}

/** Writing synchronously holds the download back to the disk's pace, so that nothing piles up in memory. */
function append(file: number, chunk: Uint8Array): void {
  try {
    appendFileSync(file, chunk);
  } catch (error) {
    throw diskFailure(error) ?? error;
  }
}

/** Streams a URL into a file, going on from whatever the file holds already. */
export async function download(url: string, path: string, message: string, job: Job): Promise<void> {
  closeSync(openSync(path, 'a'));
  let done = statSync(path).size;
  let validator: string | undefined;

  const save: Reader<void> = async (response, chunks) => {
    const { status, headers } = response;
    const [, start, size] = /^bytes (?:(\d+)-\d+|\*)\/(\d+)?/.exec(headers.get('content-range') ?? '') ?? [];
    if (status === 416 && Number(size) === done) return;
    if (!response.ok && status !== 416) throw new StatusError(response);
    if (status !== 206 || Number(start) !== done) {
      truncateSync(path);
      done = 0;
      if (status !== 200) throw new Error('the server answered with another range than the one asked for');
    }
    const etag = headers.get('etag');
    validator = etag && !etag.startsWith('W/') ? etag : undefined;
    const length = headers.has('content-encoding') ? undefined : headers.get('content-length');
    const total = Number(status === 206 ? size : length) || undefined;
    const file = openSync(path, 'a');
    try {
      job.onProgress({ message, done, total });
      for await (const chunk of chunks) {
        append(file, chunk);
        done += chunk.length;
        job.onProgress({ message, done, total });
      }
    } finally {
      closeSync(file);
    }
    if (total && done < total) throw new Error(`the connection ended after ${done} of ${total} bytes`);
  };
  const attempt = (): Promise<void> => {
    const range = done > 0 && { range: `bytes=${done}-`, ...(validator && { 'if-range': validator }) };
    return request(url, { 'accept-encoding': 'identity', ...range }, job, save);
  };
  await retrying(url, job, ATTEMPTS, attempt, () => done);
}
