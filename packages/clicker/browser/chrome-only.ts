import { Failure } from '#protocol/failure.ts';
import type { Browser } from './browser.ts';

/** The failure for something that this browser has no way to do. `what` begins the sentence. */
export function unsupported({ product }: Browser, what: string): Failure {
  const name = /firefox/i.test(product) ? 'Firefox' : 'this browser, or by the way it is connected';
  return new Failure('unsupported operation', `${what} is not supported by ${name}.`);
}

/** Sends a command for which BiDi has no word: to a page or a frame, or with no context to the browser itself. */
export async function sendCdp<Result = object>(
  browser: Browser,
  what: string,
  context: string | undefined,
  method: string,
  params: object = {},
): Promise<Result> {
  const { bidi } = browser;
  try {
    const { session } =
      context === undefined ? { session: undefined } : await bidi.send('goog:cdp.getSession', { context });
    const { result } = await bidi.send('goog:cdp.sendCommand', { session, method, params } as never);
    return result as Result;
  } catch (error) {
    throw Failure.from(error).code === 'unknown command' ? unsupported(browser, what) : error;
  }
}
