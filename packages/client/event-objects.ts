import { resolve } from 'node:path';
import { ApiObject, type Channel } from './api-object.ts';
import type { Events } from './generated/commands.ts';
import type { WaitOptions } from './locator.ts';

const answered = new WeakSet<Dialog>();

export function isAnswered(dialog: Dialog): boolean {
  return answered.has(dialog);
}

/** An alert, confirm, prompt or beforeunload dialog. */
export class Dialog extends ApiObject {
  readonly #channel: Channel;
  readonly #params: Events['dialog'];

  /** @internal */
  constructor(channel: Channel, params: Events['dialog']) {
    super();
    this.#channel = channel;
    this.#params = params;
  }

  type(): Events['dialog']['type'] {
    return this.#params.type;
  }

  message(): string {
    return this.#params.message;
  }

  defaultValue(): string {
    return this.#params.defaultValue;
  }

  /** Presses OK, with a text if it is a prompt. */
  accept(text?: string): Promise<void> {
    return this.#answer(true, text);
  }

  dismiss(): Promise<void> {
    return this.#answer(false);
  }

  async #answer(accept: boolean, text?: string): Promise<void> {
    await this.#channel.act('dialog', { id: this.#params.id, accept, text });
    answered.add(this);
  }
}

/** A file that a page is downloading. */
export class Download extends ApiObject {
  readonly #channel: Channel;
  readonly #params: Events['download'];

  /** @internal */
  constructor(channel: Channel, params: Events['download']) {
    super();
    this.#channel = channel;
    this.#params = params;
  }

  url(): string {
    return this.#params.url;
  }

  suggestedFilename(): string {
    return this.#params.suggestedFilename;
  }

  /** Waits for it to end, and gives the file's path. The file outlives the browser. */
  async path(options?: WaitOptions): Promise<string> {
    return (await this.#channel.connection.call('download', { id: this.#params.id, ...options })).path;
  }

  /** Waits for it to end, and copies the file. */
  async saveAs(path: string, options?: WaitOptions): Promise<void> {
    await this.#channel.connection.call('download', { id: this.#params.id, saveAs: resolve(path), ...options });
  }
}

/** A file chooser that a page has opened. */
export class FileChooser extends ApiObject {
  readonly #channel: Channel;
  readonly #params: Events['filechooser'];

  /** @internal */
  constructor(channel: Channel, params: Events['filechooser']) {
    super();
    this.#channel = channel;
    this.#params = params;
  }

  isMultiple(): boolean {
    return this.#params.multiple;
  }

  setFiles(files: string | string[], options?: WaitOptions): Promise<void> {
    return this.#channel.act('chooseFiles', { files: [files].flat().map((file) => resolve(file)), ...options });
  }
}
