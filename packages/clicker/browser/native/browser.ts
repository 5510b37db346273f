import { mkdir } from 'node:fs/promises';
import { SANDBOX } from '../bidi.ts';
import type { Browser, Extras } from '../browser.ts';
import { sendCdp } from '../chrome-only.ts';
import { noteDepartures } from '../firefox/departures.ts';
import { FirefoxDialect } from '../firefox/dialect.ts';
import { declinePasswordPrompts } from '../firefox/password-prompts.ts';
import { tabFocus } from '../firefox/tab-focus.ts';
import { type NewSession, productOf, rejoin } from './capabilities.ts';
import { BidiInput } from './input.ts';
import type { Link } from './link.ts';

type Facts = Omit<Browser, 'bidi' | 'raw' | 'extras' | 'input' | 'product'>;

/** Firefox reports a navigation from its main process, once that has been told. */
const FIREFOX_LAG_MS = 2000;

/** A Chrome behind a driver still takes CDP commands. Other browsers do without, or in another way. */
function extrasOf(browser: () => Browser, isFirefox: boolean): Extras {
  const tryCdp = async (context: string, method: string, params?: object): Promise<boolean> =>
    !isFirefox && sendCdp(browser(), method, context, method, params).then(Boolean, () => false);
  return {
    prepareTab: async (context) =>
      void (await tryCdp(context, 'Emulation.setFocusEmulationEnabled', { enabled: true })),
    stopScript: async (context) => void (await tryCdp(context, 'Runtime.terminateExecution')),
    interceptFileChooser: async (context, enabled) =>
      void (await tryCdp(context, 'Page.setInterceptFileChooserDialog', { enabled })),
    async stopLoading(context) {
      if (await tryCdp(context, 'Page.stopLoading')) return;
      const target = { context, sandbox: SANDBOX };
      await browser().bidi.send('script.evaluate', { expression: 'window.stop()', target, awaitPromise: false });
    },
    async downloadInto(destinationFolder, userContext) {
      if (destinationFolder === undefined) return;
      await mkdir(destinationFolder, { recursive: true });
      await browser().bidi.send('browser.setDownloadBehavior', {
        downloadBehavior: { type: 'allowed', destinationFolder },
        userContexts: [userContext],
      });
    },
  };
}

/** A browser that speaks BiDi by itself, or through its driver. */
export function nativeBrowser(link: Link, session: NewSession, facts: Facts): Browser {
  const { bidi, raw } = link;
  const product = productOf(session);
  const isFirefox = /firefox/i.test(product);
  if (isFirefox) {
    link.title = 'Firefox';
    link.dialect = new FirefoxDialect();
  }
  link.begun = async (params) => {
    const answer = await rejoin(session, params);
    if (isFirefox) await Promise.all([declinePasswordPrompts(bidi), noteDepartures(bidi)]);
    return answer;
  };
  const browser: Browser = {
    ...facts,
    product,
    navigationLagMs: isFirefox ? FIREFOX_LAG_MS : undefined,
    bidi,
    raw,
    extras: { ...extrasOf(() => browser, isFirefox), focusTab: isFirefox ? tabFocus(bidi) : undefined },
    input: (context) => new BidiInput(bidi, context, link.title),
  };
  return browser;
}
