import type { Body, HeaderMap } from '#protocol/traffic.ts';
import { isRedirect } from './bodies.ts';
import type { RequestEntry } from './request-log.ts';

const UNKNOWN = -1;

interface Pair {
  name: string;
  value: string;
}

export interface HarParts {
  mask(headers: HeaderMap): HeaderMap;
  sent: Body | undefined;
  received: Body | undefined;
}

function pairsOf(headers: HeaderMap): Pair[] {
  return Object.entries(headers).flatMap(([name, lines]) => lines.split('\n').map((value) => ({ name, value })));
}

function cookieOf(text: string): Pair {
  const [, name = '', value = ''] = /^\s*(?:([^=;]*)=)?([^;]*)/.exec(text) ?? [];
  return { name, value };
}

function versionOf(protocol = ''): string {
  return { h2: 'HTTP/2', h3: 'HTTP/3' }[protocol] ?? (protocol.toUpperCase() || 'HTTP/1.1');
}

/** HAR wants a URI, and browsers leave some characters bare that a URI may not hold. */
function asUri(url: string): string {
  const [, origin = '', rest = ''] = /^([^/]*\/\/[^/]*)?([^#]*)/s.exec(url) ?? [];
  return origin + rest.toWellFormed().replace(/%(?![\da-f]{2})|[^\w%!$&'()*+,./:;=?@~-]/giu, encodeURIComponent);
}

function contentOf(body: Body | undefined): object {
  if (!body) return { size: 0, comment: 'The body is not included.' };
  const { text = '', data } = body;
  if (data === undefined) return { size: Buffer.byteLength(text), text };
  return { size: Buffer.byteLength(data, 'base64'), text: data, encoding: 'base64' };
}

function postDataOf(mimeType: string, { text, data }: Body): object | undefined {
  if (data !== undefined) return { mimeType, text: data, _encoding: 'base64' };
  return text ? { mimeType, text } : undefined;
}

/** A request as an entry of HAR 1.2. Fields of our own begin with an underscore, as the format asks. */
export function harEntry(entry: RequestEntry, { mask, sent, received }: HarParts): object {
  const { request, response, failure, startedAt, endedAt = startedAt } = entry;
  const { dns = 0, connect = 0, tls = 0, wait = 0 } = entry.timing ?? {};
  const receive = Math.max(0, Math.round(endedAt - startedAt - dns - connect - wait));
  const [asked, answered] = [mask(request.headers), mask(response?.headers ?? {})];
  const httpVersion = versionOf(response?.protocol);
  const location = isRedirect(entry) ? URL.parse(answered.location ?? '', request.url)?.href : undefined;
  return {
    startedDateTime: new Date(startedAt).toISOString(),
    time: dns + connect + wait + receive,
    request: {
      method: request.method,
      url: asUri(request.url),
      httpVersion,
      cookies: asked.cookie?.split(/[;\n]/).map(cookieOf) ?? [],
      headers: pairsOf(asked),
      queryString: [...(URL.parse(request.url)?.searchParams ?? [])].map(([name, value]) => ({ name, value })),
      postData: sent && postDataOf(asked['content-type'] ?? 'application/octet-stream', sent),
      headersSize: UNKNOWN,
      bodySize: entry.bodySize,
    },
    response: {
      status: response?.status ?? 0,
      statusText: response?.statusText ?? '',
      httpVersion,
      cookies: answered['set-cookie']?.split('\n').map(cookieOf) ?? [],
      headers: pairsOf(answered),
      content: { mimeType: answered['content-type'] ?? (response?.mimeType || 'x-unknown'), ...contentOf(received) },
      redirectURL: location === undefined ? '' : asUri(location),
      headersSize: UNKNOWN,
      bodySize: UNKNOWN,
      _transferSize: entry.size,
      _error: failure,
    },
    cache: {},
    timings: { dns, connect, ssl: tls || UNKNOWN, send: 0, wait, receive },
    _resourceType: request.type,
  };
}
