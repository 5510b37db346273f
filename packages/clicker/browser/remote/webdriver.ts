import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Failure, messageOf } from '#protocol/failure.ts';
import { clip } from '#protocol/text.ts';
import { log } from '../../log.ts';
import { beforeExit } from '../../shutdown.ts';
import { below, type Endpoint, shown } from '../endpoint.ts';
import { type Capabilities, type NewSession, newSession } from '../native/capabilities.ts';
import { zipOf } from './zip.ts';

/** The client kills a binary that takes five seconds to exit. */
const FAREWELL_MS = 4000;
const DELETE_LIMIT_MS = 30_000;
const LARGEST_UPLOAD_MIB = 100;

async function ask(endpoint: Endpoint, method: string, path: string, body?: object): Promise<unknown> {
  const request = {
    method,
    // Selenium Grid refuses JSON that does not name its encoding.
    headers: { 'content-type': 'application/json; charset=utf-8', ...endpoint.headers },
    body: body && JSON.stringify(body),
    // The headers may hold keys, which are for this host only.
    redirect: 'manual',
    // How long a request waits in the queue is for the grid to say.
    timeout: false,
    signal: method === 'DELETE' ? AbortSignal.timeout(DELETE_LIMIT_MS) : undefined,
  } as const;
  const response = await fetch(below(endpoint, path), request).catch((error: unknown) => {
    throw new Error(`it cannot be reached (${Reflect.get(Object(error), 'code') ?? messageOf(error)})`);
  });
  const { value } = Object(await response.json().catch(() => undefined));
  if (response.ok) return value;
  const [said] = String(value?.message ?? '').split(/\n(?:Build|Host) info/);
  const advice = [401, 403].includes(response.status) ? '. Check the name and key in the URL, or remoteHeaders' : '';
  throw new Error(`it answered ${response.status}${said ? `: ${clip(said.trim(), 600)}` : ''}${advice}`);
}

/** A session of a WebDriver server. It costs a slot or money for as long as it lasts, so every way out deletes it. */
export class WebDriverSession {
  readonly created: Promise<NewSession>;
  #deleting: Promise<void> | undefined;
  readonly #withdraw = beforeExit(() => this.end());

  constructor(
    private readonly endpoint: Endpoint,
    alwaysMatch: Capabilities,
  ) {
    this.created = ask(endpoint, 'POST', '/session', { capabilities: { alwaysMatch } }).then((value) => {
      const session = newSession.safeParse(value).data;
      if (!session) throw new Error('its answer is not that of a WebDriver server');
      return session;
    });
  }

  async #ask(method: string, path: string, body?: object): Promise<unknown> {
    const { sessionId } = await this.created;
    return ask(this.endpoint, method, `/session/${encodeURIComponent(sessionId)}${path}`, body);
  }

  /** Deletes it. One that is still in the queue is deleted when it comes, if we live that long. */
  async end(): Promise<void> {
    this.#deleting ??= this.created
      .then(
        () => this.#ask('DELETE', ''),
        () => {},
      )
      .catch((error: unknown) =>
        log.warn(`Could not delete the session at ${shown(this.endpoint)}: ${messageOf(error)}.`),
      )
      .then(() => void this.#withdraw());
    await Promise.race([this.#deleting, Bun.sleep(FAREWELL_MS)]);
  }

  /** Copies a file to the browser's machine, and gives its path there. */
  async upload(path: string): Promise<string> {
    const refusal = (why: string): Failure =>
      new Failure('unsupported operation', `Could not send ${path} to ${shown(this.endpoint)}: ${why}.`);
    const stats = await stat(path);
    if (stats.isDirectory()) throw refusal('WebDriver takes files, and no folders');
    if (stats.size > LARGEST_UPLOAD_MIB * 2 ** 20) throw refusal(`it is larger than ${LARGEST_UPLOAD_MIB} MiB`);
    const body = { file: zipOf(basename(path), await readFile(path)).toString('base64') };
    // The first is Selenium's address for it, and the second the older one that vendors keep.
    const there = await this.#ask('POST', '/se/file', body).catch((error: unknown) =>
      this.#ask('POST', '/file', body).catch(() => Promise.reject(refusal(messageOf(error)))),
    );
    if (typeof there !== 'string') throw refusal('it did not say where it put the file');
    return there;
  }
}
