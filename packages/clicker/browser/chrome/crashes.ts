import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';

const SIGN_OF_LIFE_MS = 1000;

/** Whether a page is still open, and has no renderer. */
async function isDeserted(cdp: CdpClient): Promise<boolean> {
  // A renderer answers this even during a script or a navigation, and it fails if the page closes.
  const answer = cdp.sendCommand('Performance.getMetrics');
  if (await Promise.race([answer, Bun.sleep(SIGN_OF_LIFE_MS)])) return false;
  await cdp.sendCommand('Target.getTargetInfo', {});
  return true;
}

/**
 * Tells when a page loses its renderer. One that gives up by itself, as it does when it runs out of file descriptors,
 * is no crash to Chrome, which reports it in the words that also come before a page closes.
 */
export function watchForCrash(cdp: CdpClient, onCrash: () => void): void {
  cdp.on('Inspector.targetCrashed', onCrash);
  cdp.on('Inspector.detached', async () => {
    if (await isDeserted(cdp).catch(() => false)) onCrash();
  });
}
