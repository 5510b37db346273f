import type { LaunchOptions } from '#protocol/launch.ts';
import type { CommandName } from '#protocol/table.ts';
import type { Browser } from '../browser/browser.ts';
import { dispatch } from '../engine/dispatch.ts';
import { finishRecordings } from '../engine/records/video.ts';
import type { Safety } from '../engine/safety/safety.ts';
import type { Session, SessionOptions } from '../engine/session.ts';
import { startSession } from '../engine/start.ts';
import { ClientFolder, remoteFolders } from './client-folder.ts';
import type { Launches } from './launches.ts';
import type { Hosting } from './settings.ts';
import type { Slots } from './slots.ts';

/** What the doors of `serve` have in common. */
export interface Service {
  hosting: Hosting;
  slots: Slots;
  launch: LaunchOptions;
  launches: Launches;
  /** As it was read at the start. */
  safety: Safety;
}

/** One client's browser, within that client's limits. */
export class Guest {
  readonly browser: Promise<Browser>;
  readonly safety: Safety;
  readonly #left: AbortController;
  readonly #folder: ClientFolder | undefined;

  constructor(private readonly service: Service) {
    const { hosting, launches, safety } = service;
    this.#folder = hosting.isRemote ? new ClientFolder() : undefined;
    this.safety = safety.forClient(this.#folder && remoteFolders([this.#folder.path, ...hosting.allowedFolders]));
    ({ browser: this.browser, stop: this.#left } = launches.next());
  }

  get hasLeft(): boolean {
    return this.#left.signal.aborted;
  }

  async start({ onEvent, ...options }: SessionOptions): Promise<Session> {
    const { safety } = this;
    return startSession(await this.browser, this.service.launch, safety, {
      ...options,
      downloadFolder: this.#folder?.path,
      onEvent:
        onEvent && ((event) => onEvent(Object.assign({}, event, { params: safety.scrubber.value(event.params) }))),
    });
  }

  run(session: Session, name: CommandName, params: unknown, signal?: AbortSignal): Promise<object> {
    return dispatch(session, name, params, { signal, cwd: this.#folder?.path });
  }

  async close(): Promise<void> {
    this.#left.abort();
    const browser = await this.browser.catch(() => undefined);
    if (browser) await finishRecordings(browser);
    await browser?.close();
    await this.#folder?.remove();
  }
}
