import type { Channel } from './api-object.ts';
import { PageState } from './page-state.ts';

export class PageRecords extends PageState {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super(channel);
    this.#channel = channel;
    void this.#channel;
  }
}
