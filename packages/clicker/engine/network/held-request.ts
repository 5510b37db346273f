import { STATUS_CODES } from 'node:http';
import type { Protocol } from 'chromium-bidi';
import { Failure, hasCode } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import type { HeaderMap, RequestInfo } from '#protocol/traffic.ts';
import { safetyOf } from '../safety/safety.ts';
import type { Session } from '../session.ts';
import { wireHeaders, withLowerCaseNames } from './headers.ts';

export interface Answer {
  status: number;
  headers: HeaderMap;
  body: Buffer;
}

export interface Changes {
  url?: string;
  method?: string;
  headers?: HeaderMap;
  body?: Buffer;
}

function wireBody(body: Buffer): { type: 'base64'; value: string } {
  return { type: 'base64', value: body.toString('base64') };
}

/** A request that the browser holds. Each way to let it go keeps within the session's limits. */
export class HeldRequest {
  readonly wireId: string;

  constructor(
    private readonly session: Session,
    sent: Protocol.Network.BaseParameters,
    readonly info: RequestInfo,
  ) {
    this.wireId = sent.request.request;
  }

  abort(): Promise<void> {
    return this.#settle(this.session.bidi.send('network.failRequest', { request: this.wireId }));
  }

  async continue({ url, method, headers, body }: Changes = {}): Promise<void> {
    const { info, session } = this;
    // A client has seen the request with masks in the place of secrets, and may hand parts of it back.
    const restored = (given: string, own: string | undefined): string =>
      own !== undefined && given === safetyOf(session)?.scrubber.text(own) ? own : given;
    const target = url === undefined ? undefined : await this.#admitted(restored(url, info.url));
    const kept = Object.entries(withLowerCaseNames(headers)).map(([name, value]) => [
      name,
      restored(value, info.headers[name]),
    ]);
    await this.#settle(
      session.bidi.send('network.continueRequest', {
        request: this.wireId,
        url: target,
        method,
        headers: headers && wireHeaders(Object.fromEntries(kept)),
        body: body && wireBody(body),
      }),
    );
  }

  async fulfill({ status, headers, body }: Answer): Promise<void> {
    const { origin } = this.info.headers;
    if (headers.location !== undefined && status >= 300 && status < 400) await this.#admitted(headers.location);
    // Without these, the page could not read an answer that seems to come from another origin.
    const cors: HeaderMap =
      origin === undefined || origin === URL.parse(this.info.url)?.origin || 'access-control-allow-origin' in headers
        ? {}
        : { 'access-control-allow-origin': origin, 'access-control-allow-credentials': 'true' };
    await this.#settle(
      this.session.bidi.send('network.provideResponse', {
        request: this.wireId,
        statusCode: status,
        // Chrome refuses a status for which it knows no phrase.
        reasonPhrase: STATUS_CODES[status] ?? 'Unknown',
        headers: wireHeaders({ ...cors, ...headers, 'content-length': String(body.length) }, true),
        body: wireBody(body),
      }),
    );
  }

  /** Lets the page make the request for which this one asks leave. */
  allowPreflight(): Promise<void> {
    const { 'access-control-request-method': method = '', 'access-control-request-headers': names = '' } =
      this.info.headers;
    const headers = {
      'access-control-allow-methods': method,
      'access-control-allow-headers': names,
      'access-control-max-age': '0',
    };
    return this.fulfill({ status: 204, headers, body: Buffer.alloc(0) });
  }

  async #admitted(given: string): Promise<string> {
    const url = URL.parse(given, this.info.url);
    if (!url || (!/^https?:$/.test(url.protocol) && url.href !== this.info.url)) {
      throw new Failure('invalid argument', `A request can lead only to an http or https URL, not ${quote(given)}.`);
    }
    const fault = await safetyOf(this.session)?.urlFault(url.href);
    if (fault !== undefined) throw new Failure('not allowed', `The request may not lead there: ${fault}.`);
    return url.href;
  }

  async #settle(answer: Promise<unknown>): Promise<void> {
    await answer.catch((error: unknown) => {
      // Any other failure means that the page has given the request up.
      if (hasCode(error, 'invalid argument', 'unsupported operation')) throw error;
    });
  }
}
