import { readFile } from 'node:fs/promises';
import { messageOf } from '#protocol/failure.ts';
import type { Params, Result } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import type { Call } from '../call.ts';
import { pathToRead } from '../files.ts';
import type { Handlers } from '../handler.ts';
import { urlMatcher } from '../url-pattern.ts';
import { scopeOf } from './conditions.ts';
import { contentTypeOf, wireHeaders, withLowerCaseNames } from './headers.ts';
import type { Answer } from './held-request.ts';
import { interceptorOf, type Mock } from './interceptor.ts';

type Given = Pick<Params<'answerRoute'>, 'status' | 'headers' | 'contentType' | 'file' | 'text' | 'data'>;

function bytesOf({ text, data }: Given): Buffer | undefined {
  if (data !== undefined) return Buffer.from(data, 'base64');
  return text === undefined ? undefined : Buffer.from(text);
}

async function answerOf(call: Call, given: Given): Promise<Answer> {
  const { status = 200, file, text } = given;
  let body = bytesOf(given);
  let guessedType = text === undefined ? undefined : contentTypeOf(text);
  if (file !== undefined) {
    if (body) throw call.fail('invalid argument', 'give a body or a file, and not both.');
    const path = await pathToRead(call, file);
    guessedType = Bun.file(path).type;
    body = await readFile(path).catch((error: unknown) => {
      throw call.fail('invalid argument', `${messageOf(error)}.`);
    });
  }
  const headers = withLowerCaseNames(given.headers);
  const type = given.contentType ?? headers['content-type'] ?? guessedType;
  if (type !== undefined) headers['content-type'] = type;
  wireHeaders(headers, true);
  return { status, headers, body: body ?? Buffer.alloc(0) };
}

function mocksOf(call: Call): Mock[] {
  return interceptorOf(call.session).mocks.filter(({ tab }) => tab === scopeOf(call));
}

function listMocks(call: Call): Result<'mocks'> {
  const mocks = mocksOf(call).map(({ url, method, times, hits, answer }) => {
    return { url, method, times, hits, answer: answer ? `HTTP ${answer.status}` : 'blocked' };
  });
  return { mocks };
}

async function addMock(call: Call, { url, method, times }: Params<'block'>, answer?: Answer): Promise<Result<'mocks'>> {
  const interceptor = interceptorOf(call.session);
  const mock = {
    tab: scopeOf(call),
    url,
    fits: urlMatcher(url),
    method: method?.toUpperCase(),
    times,
    answer,
    hits: 0,
  };
  // One that is used only so many times gives way to the earlier one afterwards.
  const replaces = (other: Mock): boolean =>
    times === undefined && other.tab === mock.tab && other.url === url && other.method === mock.method;
  interceptor.mocks = [mock, ...interceptor.mocks.filter((other) => !replaces(other))];
  await call.finish(interceptor.update());
  return listMocks(call);
}

/** Mocks and blocks, which the engine answers, and routes, which a client does. */
export const routing = {
  mock: async (params, call) => addMock(call, params, await answerOf(call, { ...params, text: params.body })),
  block: (params, call) => addMock(call, params),
  mocks: (_, call) => listMocks(call),
  unmock: async ({ url }, call) => {
    const interceptor = interceptorOf(call.session);
    const removed = mocksOf(call).filter((mock) => (url ?? mock.url) === mock.url);
    if (url !== undefined && removed.length === 0) {
      const known = mocksOf(call).map((mock) => quote(mock.url, 200));
      throw call.fail(
        'invalid argument',
        `none has the pattern ${quote(url, 200)}. There are: ${known.join(', ') || 'none'}.`,
      );
    }
    interceptor.mocks = interceptor.mocks.filter((mock) => !removed.includes(mock));
    await call.finish(interceptor.update());
    return listMocks(call);
  },
  route: async ({ url, route }, call) => {
    const interceptor = interceptorOf(call.session);
    interceptor.routes.unshift({ tab: call.tab, url, fits: urlMatcher(url), route });
    await call.finish(interceptor.update());
    return {};
  },
  unroute: async ({ routes }, call) => {
    const interceptor = interceptorOf(call.session);
    interceptor.routes = interceptor.routes.filter(({ tab, route }) => tab !== call.tab || !routes.includes(route));
    await call.finish(interceptor.update());
    return {};
  },
  answerRoute: async (params, call) => {
    const { action, url, method, headers } = params;
    call.goal = `${action} the request`;
    const { held } = interceptorOf(call.session);
    const request = held.get(params.held)?.request;
    // The page may have given it up, which is no fault of the handler.
    if (!request) return {};
    if (action === 'fulfill') await call.finish(request.fulfill(await answerOf(call, params)));
    else if (action === 'abort') await call.finish(request.abort());
    else await call.finish(request.continue({ url, method, headers, body: bytesOf(params) }));
    held.delete(params.held);
    return {};
  },
} satisfies Partial<Handlers>;
