import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import type { Browser } from '../browser.ts';
import { type ChromeTargets, contextParams, targetsOf } from './targets.ts';

const BLANK = { responseCode: 200, responseHeaders: [{ name: 'content-type', value: 'text/html' }], body: '' };

/** Every new tab loads nothing until the mapper lets it, which it does only for a tab whose page it takes up. */
async function createHidden({ browserCdp, cdpSession }: ChromeTargets, userContext: string): Promise<string> {
  const onAttached = ({ sessionId, targetInfo }: { sessionId: string; targetInfo: { type: string } }): void => {
    if (targetInfo.type !== 'tab') return;
    const tab = cdpSession(sessionId);
    tab.on('Target.attachedToTarget', ({ targetInfo: page }) => {
      created
        .then(({ targetId }) => (page.targetId === targetId ? tab.sendCommand('Runtime.runIfWaitingForDebugger') : {}))
        .catch(() => {});
    });
  };
  browserCdp.on('Target.attachedToTarget', onAttached);
  const params = { url: 'about:blank', hidden: true, background: true, ...contextParams(userContext) };
  const created = browserCdp.sendCommand('Target.createTarget', params);
  return (await created.finally(() => browserCdp.off('Target.attachedToTarget', onAttached))).targetId;
}

/**
 * A page that can stand on any origin, to reach that origin's storage. Its requests are answered here, so no server
 * hears of it. The mapper leaves it alone, so it is in no list of tabs or requests, and no route or init script meets it.
 */
export class HiddenPage implements AsyncDisposable {
  private constructor(
    private readonly cdp: CdpClient,
    private readonly close: () => Promise<unknown>,
  ) {}

  static async open(browser: Browser, userContext: string): Promise<HiddenPage> {
    const targets = targetsOf(browser, 'Saving and loading local storage');
    const { browserCdp, cdpSession } = targets;
    const targetId = await createHidden(targets, userContext);
    const { sessionId } = await browserCdp.sendCommand('Target.attachToTarget', { targetId, flatten: true });
    const cdp = cdpSession(sessionId);
    cdp.on('Fetch.requestPaused', ({ requestId }) => {
      cdp.sendCommand('Fetch.fulfillRequest', { requestId, ...BLANK }).catch(() => {});
    });
    await Promise.all([
      cdp.sendCommand('Page.enable'),
      cdp.sendCommand('Network.enable', {}),
      cdp.sendCommand('Network.setBypassServiceWorker', { bypass: true }),
      cdp.sendCommand('Fetch.enable', {}),
    ]);
    return new HiddenPage(cdp, () => browserCdp.sendCommand('Target.closeTarget', { targetId }));
  }

  /** The value of an expression on an origin. */
  async evaluate(origin: string, expression: string): Promise<string> {
    const loaded = new Promise((resolve) => this.cdp.once('Page.loadEventFired', resolve));
    const { errorText } = await this.cdp.sendCommand('Page.navigate', { url: `${origin}/` });
    if (errorText) throw new Error(errorText);
    await loaded;
    const { result, exceptionDetails } = await this.cdp.sendCommand('Runtime.evaluate', {
      expression,
      returnByValue: true,
    });
    if (exceptionDetails) throw new Error(result.description?.split('\n')[0] ?? exceptionDetails.text);
    return result.value ?? '';
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close().catch(() => {});
  }
}
