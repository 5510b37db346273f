import { CdpTarget } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/cdp/CdpTarget.js';
import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import type { Browser } from '../browser.ts';
import { targetsOf } from './targets.ts';

/** The emulation for which BiDi has no word. */
export interface Traits {
  colorScheme?: string;
  reducedMotion?: string;
  /** A touchscreen, and a layout that heeds `<meta name="viewport">`. */
  isMobile?: boolean;
}

const TOUCH_POINTS = 5;
const byBrowser = new WeakMap<CdpClient, (page: string) => Traits>();

function impose(cdp: CdpClient, { colorScheme = '', reducedMotion = '', isMobile = false }: Traits): Promise<unknown> {
  const features = [
    { name: 'prefers-color-scheme', value: colorScheme },
    { name: 'prefers-reduced-motion', value: reducedMotion },
  ];
  return Promise.all([
    cdp.sendCommand('Emulation.setEmulatedMedia', { features }),
    cdp.sendCommand('Emulation.setTouchEmulationEnabled', { enabled: isMobile, maxTouchPoints: TOUCH_POINTS }),
  ]);
}

const { create, prototype } = CdpTarget;
const { setDeviceMetricsOverride } = prototype;

// The mapper lets a new popup or frame run in the same turn in which it learns of it, so no event comes soon enough.
CdpTarget.create = (...args) => {
  const [id, cdp, browserCdp, , , , , contexts] = args;
  const traits = byBrowser.get(browserCdp)?.(contexts.findTopLevelContextId(id) ?? id);
  // Workers know neither command.
  if (traits) impose(cdp, traits).catch(() => {});
  return create(...args);
};

// The mapper always asks for a desktop's layout.
prototype.setDeviceMetricsOverride = async function (this: CdpTarget, ...args): Promise<void> {
  const [viewport, scale] = args;
  if (!viewport || !byBrowser.get(this.browserCdpClient)?.(this.topLevelId).isMobile) {
    return setDeviceMetricsOverride.apply(this, args);
  }
  await this.cdpClient.sendCommand('Emulation.setDeviceMetricsOverride', {
    ...viewport,
    deviceScaleFactor: scale ?? 0,
    mobile: true,
    screenOrientation:
      viewport.width > viewport.height
        ? { type: 'landscapePrimary', angle: 90 }
        : { type: 'portraitPrimary', angle: 0 },
  });
};

/** Gives these frames of a page their traits, and every later page and frame its own before it runs. */
export async function keepTraits(
  browser: Browser,
  traitsOf: (page: string) => Traits,
  page: string,
  frames: string[],
): Promise<void> {
  const { browserCdp, cdpSession } = targetsOf(browser, 'Emulating a device, a colour scheme or reduced motion');
  byBrowser.set(browserCdp, traitsOf);
  await Promise.all(
    frames.map(async (context) => {
      try {
        const { session = '' } = await browser.bidi.send('goog:cdp.getSession', { context });
        await impose(cdpSession(session), traitsOf(page));
      } catch (error) {
        // A frame may go at any time.
        if (context === page) throw error;
      }
    }),
  );
}
