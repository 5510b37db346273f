import { basename } from 'node:path';
import type { LaunchOptions } from '#protocol/launch.ts';
import type { OnProgress } from '../install/progress.ts';
import type { Browser } from './browser.ts';
import { launchBrowser } from './chrome/launch.ts';
import { findInstall } from './installed/system.ts';
import { refuseUnfitOptions } from './unfit-options.ts';

function wantsFirefox({ browser, executablePath }: LaunchOptions): boolean {
  if (browser) return browser === 'firefox';
  return /^firefox/i.test(basename(executablePath || process.env.VIBIUM_BROWSER_PATH || ''));
}

/** Gets the browser that the options ask for. Its BiDi session is not begun yet, since a client may bring capabilities. */
export async function openBrowser(
  options: LaunchOptions,
  signal?: AbortSignal,
  onProgress?: OnProgress,
): Promise<Browser> {
  const { cdp, remote, browser } = options;
  if (cdp !== undefined) {
    refuseUnfitOptions('attached', options);
    return (await import('./chrome/attach.ts')).attachBrowser(String(cdp), options, signal);
  }
  if (remote !== undefined) {
    refuseUnfitOptions('remote', options);
    return (await import('./remote/open.ts')).openRemote(remote, options, signal);
  }
  const isFirefox = wantsFirefox(options);
  refuseUnfitOptions(isFirefox ? 'firefox' : 'chrome', options);
  const located = { ...options, executablePath: options.executablePath || (browser && findInstall(browser)) };
  if (isFirefox) return (await import('./firefox/launch.ts')).launchFirefox(located, signal);
  return launchBrowser(located, signal, onProgress);
}
