import type { Protocol } from 'chromium-bidi';
import type { Bidi } from '../../browser/bidi.ts';

declare module '../../browser/bidi.ts' {
  interface Results {
    'network.addIntercept': Protocol.Network.AddInterceptResult;
  }
}

const IDS_REMEMBERED = 100;

/** A switch for holding all requests in one phase. */
export class Intercept {
  #id: string | undefined;
  /** A request may still come that an earlier one has held. */
  #ids: string[] = [];
  #changes: Promise<void> = Promise.resolve();

  constructor(
    private readonly bidi: Bidi,
    private readonly phase: 'beforeRequestSent' | 'authRequired',
  ) {}

  set(isOn: boolean): Promise<void> {
    const done = this.#changes.then(async () => {
      const intercept = this.#id;
      if (isOn && intercept === undefined) {
        this.#id = (await this.bidi.send('network.addIntercept', { phases: [this.phase] })).intercept;
        this.#ids = [...this.#ids.slice(-IDS_REMEMBERED), this.#id];
      } else if (!isOn && intercept !== undefined) {
        this.#id = undefined;
        await this.bidi.send('network.removeIntercept', { intercept });
      }
    });
    this.#changes = done.catch(() => {});
    return done;
  }

  /** Whether a request is ours to answer, since a client may have intercepts of its own. */
  async holds({ intercepts = [] }: { intercepts?: string[] }): Promise<boolean> {
    const isOurs = (): boolean => intercepts.some((id) => this.#ids.includes(id));
    if (!isOurs()) await this.#changes;
    return isOurs();
  }
}
