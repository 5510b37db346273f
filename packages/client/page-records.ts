import { resolve } from 'node:path';
import type { Channel, Options, Result } from './api-object.ts';
import { PageState } from './page-state.ts';
import { received } from './screenshot.ts';
import { type Selector, selectorText } from './selector.ts';

/** The records that can be made of a page: a PDF, a video and an audit. */
export class PageRecords extends PageState {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    super(channel);
    this.#channel = channel;
  }

  /** Prints the page with its print styles. Gives the PDF, and with `path` saves it too. */
  async pdf({ path, ...options }: Options<'pdf'> = {}): Promise<Buffer> {
    const { data = '' } = await this.#channel.call('pdf', options);
    return received(data, path);
  }

  /** Starts a video of the page, which goes on across navigations. */
  async startRecording(options: Options<'startRecording'>): Promise<void> {
    await this.#channel.act('startRecording', { ...options, path: options?.path && resolve(options.path) });
  }

  /** Ends the video, and gives its path once the file is whole. */
  async stopRecording(options?: Options<'stopRecording', 'page'>): Promise<string> {
    const { connection, context } = this.#channel;
    return (await connection.call('stopRecording', { ...options, page: context })).path;
  }

  /** Checks the page's accessibility with axe-core, and measures its LCP, CLS and TTFB. */
  audit({ selector, ...options }: Options<'audit'> & { selector?: Selector } = {}): Promise<Result<'audit'>> {
    return this.#channel.call('audit', { ...options, selector: selector && selectorText(selector) });
  }
}
