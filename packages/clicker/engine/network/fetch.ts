import { quote } from '#protocol/text.ts';
import { SANDBOX } from '../../browser/bidi.ts';
import type { Handlers } from '../handler.ts';
import { safetyOf } from '../safety/safety.ts';
import { asBody, saveBody } from './bodies.ts';
import { contentTypeOf, wireHeaders, withLowerCaseNames } from './headers.ts';
import { LARGEST_BODY_BYTES } from './request-log.ts';

/** It runs in the engine's own world, where the page cannot have replaced `fetch`. */
const FETCH_IN_PAGE = `async (json) => {
  const { url, init, data, timeout, most } = JSON.parse(json);
  const body = data === undefined ? undefined : Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0));
  const request = new Request(url, { ...init, body, signal: timeout ? AbortSignal.timeout(timeout) : undefined });
  const refused = Object.keys(init.headers).find((name) => !request.headers.has(name));
  if (refused) return JSON.stringify({ fault: 'a page may not set the header ' + refused + '.' });
  const response = await fetch(request);
  const reader = response.body?.getReader();
  const parts = [];
  let size = 0;
  for (let part; (part = (await reader?.read())?.value); ) {
    parts.push(part);
    size += part.byteLength;
    if (size <= most) continue;
    await reader.cancel();
    return JSON.stringify({ fault: 'the response is larger than ' + most / 2 ** 20 + ' MiB. Download it instead.' });
  }
  // Firefox lets this world pass the page's bytes and iterators on, but not look into them.
  const file = new FileReader();
  await new Promise((resolve) => {
    file.onloadend = resolve;
    file.readAsDataURL(new Blob(parts));
  });
  const headers = {};
  response.headers.forEach((value, name) => { headers[name] = value; });
  const { status, statusText } = response;
  return JSON.stringify({ url: response.url, status, statusText, headers, data: file.result.split(',')[1] ?? '' });
}`;

const UNREACHED =
  'The server may be down, or a limit, a block, CORS or the page’s security policy may forbid it. For a server that allows any origin, set credentials to omit.';

type Outcome =
  | { fault: string }
  | { url: string; status: number; statusText: string; headers: Record<string, string>; data: string };

export const fetchAsPage: Handlers['fetch'] = async (params, call) => {
  const { body, base64, path, method = body === undefined ? 'GET' : 'POST', credentials = 'include' } = params;
  const { session, tab } = call;
  call.goal = `fetch ${quote(params.url, 200)}`;
  const url = URL.parse(params.url, tab.loading.url);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw call.fail('invalid argument', 'it is no http or https URL. A relative one needs a page that has such a URL.');
  }
  const fault = await safetyOf(session)?.urlFault(url.href);
  if (fault !== undefined) throw call.fail('not allowed', `${fault}.`);
  const headers = withLowerCaseNames(params.headers);
  wireHeaders(headers);
  if (body !== undefined && !base64) headers['content-type'] ??= contentTypeOf(body);
  const data = body === undefined || base64 ? body : Buffer.from(body).toString('base64');
  // The call's own deadline comes first, and this one then frees the connection.
  const timeout = call.timeout && call.timeout + 1000;
  const init = { method: method.toUpperCase(), headers, credentials };
  call.note('the server has not answered in full.');
  const ran = await call.wait(
    session.bidi.send('script.callFunction', {
      functionDeclaration: FETCH_IN_PAGE,
      arguments: [{ type: 'string', value: JSON.stringify({ url, init, data, timeout, most: LARGEST_BODY_BYTES }) }],
      target: { context: tab.context, sandbox: SANDBOX },
      awaitPromise: true,
    }),
  );
  if (ran.type === 'exception') {
    const { text } = ran.exceptionDetails;
    const isUnreached = /Failed to fetch|NetworkError|network error/.test(text);
    throw isUnreached
      ? call.fail('action failed', `no response came. ${UNREACHED}`)
      : call.fail('invalid argument', text);
  }
  const outcome: Outcome = JSON.parse(String(Reflect.get(ran.result, 'value')));
  if ('fault' in outcome) throw call.fail('action failed', outcome.fault);
  const { data: received, ...head } = outcome;
  const bytes = Buffer.from(received, 'base64');
  return { ...head, ...(path === undefined ? asBody(session, bytes) : await saveBody(call, bytes, path)) };
};
