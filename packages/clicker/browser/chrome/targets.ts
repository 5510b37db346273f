import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import type { Bidi } from '../bidi.ts';
import type { Browser } from '../browser.ts';
import { unsupported } from '../chrome-only.ts';

/** The way to Chrome's sessions beside the mapper, for work that it must not see or has no hook for. */
export interface ChromeTargets {
  browserCdp: CdpClient;
  cdpSession(sessionId: string): CdpClient;
}

const byBidi = new WeakMap<Bidi, ChromeTargets>();

export function offerTargets(bidi: Bidi, targets: ChromeTargets): void {
  byBidi.set(bidi, targets);
}

export function hasTargets({ bidi }: Browser): boolean {
  return byBidi.has(bidi);
}

/** `what` begins the sentence that another browser fails with. */
export function targetsOf(browser: Browser, what: string): ChromeTargets {
  const targets = byBidi.get(browser.bidi);
  if (!targets) throw unsupported(browser, what);
  return targets;
}

/** A BiDi user context as CDP names it. */
export function contextParams(userContext: string): { browserContextId?: string } {
  return userContext === 'default' ? {} : { browserContextId: userContext };
}
