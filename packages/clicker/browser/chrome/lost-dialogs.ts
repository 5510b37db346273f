import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import { SANDBOX } from '../bidi.ts';

/**
 * Dismisses a dialog that cannot be answered.
 *
 * When a frame opens a dialog while another's is showing, Chrome closes the first and then denies that there is a second.
 * Only a navigation of the page closes that one, and the least of them replaces the history entry with itself.
 */
export function dismissLostDialogs(cdp: CdpClient, page: string): void {
  let showing: string | undefined;
  const dismiss = async (): Promise<void> => {
    const world = await cdp.sendCommand('Page.createIsolatedWorld', { frameId: page, worldName: SANDBOX });
    const expression = 'history.replaceState(history.state, "")';
    await cdp.sendCommand('Runtime.evaluate', { expression, contextId: world.executionContextId });
  };
  cdp.on('Page.javascriptDialogOpening', ({ frameId }) => {
    showing = frameId;
  });
  cdp.on('Page.javascriptDialogClosed', ({ frameId }) => {
    if (frameId === showing) showing = undefined;
    else if (showing !== undefined) dismiss().catch(() => {});
  });
}
