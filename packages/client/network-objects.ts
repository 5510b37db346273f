import { ApiObject, type Channel, type Result } from './api-object.ts';
import { errorFrom } from './error-codes.ts';
import type { Events } from './generated/commands.ts';
import type { WaitOptions } from './locator.ts';

type Body = Pick<Result<'body'>, 'text' | 'data'>;
type Head = Pick<Result<'fetch'>, 'url' | 'status' | 'statusText' | 'headers'>;

export function bytesOf({ text = '', data }: Body): Buffer {
  return data === undefined ? Buffer.from(text) : Buffer.from(data, 'base64');
}

/** What a page, or a frame or worker of it, wrote to the console. */
export class ConsoleMessage extends ApiObject {
  readonly #params: Events['console'];

  /** @internal */
  constructor(params: Events['console']) {
    super();
    this.#params = params;
  }

  /** Such as `log`, `info`, `debug`, `warning` or `error`. */
  type(): string {
    return this.#params.type;
  }

  text(): string {
    return this.#params.text;
  }

  /** Where the call was made, counted from 0. */
  location(): { url: string; lineNumber: number; columnNumber: number } {
    return this.#params.location ?? { url: '', lineNumber: 0, columnNumber: 0 };
  }
}

/** A page's uncaught exception or unhandled rejection, with the page's own stack. */
export function pageError({ text, stack }: Events['pageerror']): Error {
  const [, name = 'Error', message = text] = /^(\w*(?:Error|Exception)): (.*)$/s.exec(text) ?? [];
  const error = new Error(message);
  // The sync API clones it, which keeps only the names of the built-in kinds.
  return Object.assign(error, { name, stack: stack === undefined ? text : `${text}\n${stack}` });
}

/** A request of a page. Each step of a redirect is one. */
export class Request extends ApiObject {
  readonly #info: Events['request']['request'];
  readonly #failure: string | undefined;

  /** @internal */
  constructor(info: Events['request']['request'], failure?: string) {
    super();
    this.#info = info;
    this.#failure = failure;
  }

  url(): string {
    return this.#info.url;
  }

  method(): string {
    return this.#info.method;
  }

  /** By lower-case name. */
  headers(): Record<string, string> {
    return { ...this.#info.headers };
  }

  /** Such as `document`, `script`, `stylesheet`, `image`, `fetch` or `xhr`. */
  resourceType(): string {
    return this.#info.type;
  }

  isNavigationRequest(): boolean {
    return this.#info.isNavigation;
  }

  postData(): string | null {
    return this.#info.postData ?? null;
  }

  /** What was sent as JSON or as a form. */
  postDataJSON(): unknown {
    const { postData, headers } = this.#info;
    if (postData === undefined) return null;
    const isForm = headers['content-type']?.startsWith('application/x-www-form-urlencoded');
    return isForm ? Object.fromEntries(new URLSearchParams(postData)) : JSON.parse(postData);
  }

  /** Why it failed, in a `requestfailed` event. */
  failure(): { errorText: string } | null {
    return this.#failure === undefined ? null : { errorText: this.#failure };
  }
}

/** What `fetch` gives. */
export class FetchResponse extends ApiObject {
  readonly #head: Head;
  readonly #read: (options?: WaitOptions) => Promise<Body>;

  /** @internal */
  constructor(head: Head, read: (options?: WaitOptions) => Promise<Body>) {
    super();
    this.#head = head;
    this.#read = read;
  }

  url(): string {
    return this.#head.url;
  }

  status(): number {
    return this.#head.status;
  }

  statusText(): string {
    return this.#head.statusText;
  }

  /** Whether the status is from 200 to 299. */
  ok(): boolean {
    return this.#head.status >= 200 && this.#head.status < 300;
  }

  /** By lower-case name. A repeated header has a line for each value. */
  headers(): Record<string, string> {
    return { ...this.#head.headers };
  }

  /** Waits for the whole body. */
  async body(options?: WaitOptions): Promise<Buffer> {
    return bytesOf(await this.#read(options));
  }

  async text(options?: WaitOptions): Promise<string> {
    return new TextDecoder().decode(await this.body(options));
  }

  async json(options?: WaitOptions): Promise<unknown> {
    const text = await this.text(options);
    try {
      return JSON.parse(text);
    } catch {
      const message = `The response of ${this.url()} is no JSON. It begins ${JSON.stringify(text.slice(0, 80))}.`;
      throw errorFrom({ error: 'action failed', message });
    }
  }
}

/** The response to a request of a page. */
export class Response extends FetchResponse {
  readonly #request: Request;

  /** @internal */
  constructor(channel: Channel, { request, response }: Omit<Events['response'], 'context'>) {
    super({ ...response, url: request.url }, (options) =>
      channel.connection.call('body', { id: request.id, ...options }),
    );
    this.#request = new Request(request);
  }

  request(): Request {
    return this.#request;
  }
}
