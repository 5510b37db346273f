import type { Channel } from './api-object.ts';
import { ApiObject } from './api-object.ts';

export class PageNetwork extends ApiObject {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super();
    this.#channel = channel;
    void this.#channel;
  }
}
