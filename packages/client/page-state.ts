import { resolve } from 'node:path';
import { ApiObject, type Channel, type Options, type Result } from './api-object.ts';
import { PageNetwork } from './page-network.ts';

export type Cookie = Result<'cookies'>['cookies'][number];
/** Cookies and local storage, in Playwright's format. */
export type StorageState = NonNullable<Result<'storageState'>['state']>;
export type GivenState = NonNullable<Options<'setStorageState'>['state']>;

/** The local or the session storage of the page's origin. */
export class WebStorage extends ApiObject {
  readonly #channel: Channel;
  readonly #kind: 'local' | 'session';

  /** @internal */
  constructor(channel: Channel, kind: 'local' | 'session') {
    super();
    this.#channel = channel;
    this.#kind = kind;
  }

  async items(): Promise<{ name: string; value: string }[]> {
    return (await this.#channel.call('storage', { kind: this.#kind })).items;
  }

  async getItem(name: string): Promise<string | null> {
    return (await this.#channel.call('storage', { kind: this.#kind, name: String(name) })).items[0]?.value ?? null;
  }

  setItem(name: string, value: string): Promise<void> {
    return this.#channel.act('setStorage', { kind: this.#kind, name, value });
  }

  removeItem(name: string): Promise<void> {
    return this.#channel.act('clearStorage', { kind: this.#kind, name: String(name) });
  }

  clear(): Promise<void> {
    return this.#channel.act('clearStorage', { kind: this.#kind });
  }
}

/** What a page remembers and pretends to be. Cookies and permissions are shared by all pages but isolated ones. */
export class PageState extends PageNetwork {
  readonly localStorage: WebStorage;
  readonly sessionStorage: WebStorage;
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super(channel);
    this.#channel = channel;
    this.localStorage = new WebStorage(channel, 'local');
    this.sessionStorage = new WebStorage(channel, 'session');
  }

  /** All cookies, or those that are sent to some URLs. */
  async cookies(urls: string | string[] = []): Promise<Cookie[]> {
    return (await this.#channel.call('cookies', { urls: [urls].flat() })).cookies;
  }

  /** Sets cookies. One with no `url` or `domain` is for this page's site. */
  addCookies(cookies: Options<'addCookies'>['cookies']): Promise<void> {
    return this.#channel.act('addCookies', { cookies });
  }

  /** Deletes all cookies, or those that match. */
  clearCookies(filter?: Options<'clearCookies'>): Promise<void> {
    return this.#channel.act('clearCookies', { ...filter });
  }

  /** The cookies and local storage. With `path` they are saved too, in a file that only you can read. */
  async storageState(options?: Options<'storageState'>): Promise<StorageState> {
    const path = options?.path && resolve(options.path);
    return (await this.#channel.call('storageState', { ...options, path })).state as StorageState;
  }

  /** Replaces the cookies and local storage with a saved state, or with that of a file. No server is asked. */
  setStorageState(state: string | GivenState, options?: Options<'setStorageState', 'path' | 'state'>): Promise<void> {
    return this.#channel.act('setStorageState', {
      ...options,
      ...(typeof state === 'string' ? { path: resolve(state) } : { state }),
    });
  }

  /** Changes what this page pretends to be. Settings that are left out stay. */
  emulate(settings: Options<'emulate'>): Promise<void> {
    return this.#channel.act('emulate', settings);
  }

  /** Lets every site, or one origin, use these without asking. */
  grantPermissions(
    permissions: Options<'grantPermissions'>['permissions'],
    options?: Options<'grantPermissions', 'permissions'>,
  ): Promise<void> {
    return this.#channel.act('grantPermissions', { ...options, permissions });
  }

  clearPermissions(): Promise<void> {
    return this.#channel.act('clearPermissions', {});
  }

  /**
   * Runs a script in every document of the browser from now on, before the document's own. Given to an isolated page,
   * it is only for that page and its popups. Arguments travel as JSON.
   */
  addInitScript<Args extends unknown[]>(script: string | ((...args: Args) => unknown), ...args: Args): Promise<void> {
    return this.#channel.act('addInitScript', { script: String(script), args: JSON.parse(JSON.stringify(args)) });
  }
}
