import type { Channel } from './api-object.ts';
import { PageNetwork } from './page-network.ts';

export class PageState extends PageNetwork {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super(channel);
    this.#channel = channel;
    void this.#channel;
  }
}
