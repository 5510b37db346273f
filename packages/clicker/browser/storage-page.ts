import { Failure, messageOf } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { SANDBOX } from './bidi.ts';
import type { Browser } from './browser.ts';
import { HiddenPage } from './chrome/hidden-page.ts';
import { hasTargets } from './chrome/targets.ts';

/** A page that can stand on any origin, to reach that origin's storage, with no request to its server. */
export interface StoragePage extends AsyncDisposable {
  /** The value of an expression on an origin, if it is text. */
  evaluate(origin: string, expression: string): Promise<string>;
}

/** BiDi has no hidden pages, so this one is a tab in the background for as long as it is needed. */
async function openTab({ bidi }: Browser, userContext: string): Promise<StoragePage> {
  const { context } = await bidi.send('browsingContext.create', { type: 'tab', userContext, background: true });
  const added = await bidi.send('network.addIntercept', { phases: ['beforeRequestSent'], contexts: [context] });
  const stop = bidi.on('network.beforeRequestSent', (event) => {
    if (event.context !== context || !event.isBlocked) return;
    bidi
      .send('network.provideResponse', {
        request: event.request.request,
        statusCode: 200,
        headers: [{ name: 'content-type', value: { type: 'string', value: 'text/html' } }],
        body: { type: 'string', value: '<!doctype html><link rel="icon" href="data:,">' },
      })
      .catch(() => {});
  });
  return {
    async evaluate(origin, expression) {
      await bidi.send('browsingContext.navigate', { context, url: `${origin}/`, wait: 'complete' });
      const answer = await bidi.send('script.callFunction', {
        functionDeclaration: `() => ${expression}`,
        target: { context, sandbox: SANDBOX },
        awaitPromise: false,
      });
      if (answer.type !== 'success') throw new Error(answer.exceptionDetails.text);
      return answer.result.type === 'string' ? answer.result.value : '';
    },
    async [Symbol.asyncDispose]() {
      await bidi.send('browsingContext.close', { context }).catch(() => {});
      await bidi.send('network.removeIntercept', { intercept: Reflect.get(added, 'intercept') }).catch(() => {});
      stop();
    },
  };
}

export async function openStoragePage(browser: Browser, userContext: string): Promise<StoragePage> {
  const page = await (hasTargets(browser) ? HiddenPage.open(browser, userContext) : openTab(browser, userContext));
  return {
    evaluate: (origin, expression) =>
      page.evaluate(origin, expression).catch((error: unknown) => {
        const reason = quote(messageOf(error), 200);
        throw new Failure('action failed', `The storage of ${quote(origin, 200)} could not be used: ${reason}`);
      }),
    [Symbol.asyncDispose]: () => page[Symbol.asyncDispose](),
  };
}
