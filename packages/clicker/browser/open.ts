import type { LaunchOptions } from '#protocol/launch.ts';
import type { OnProgress } from '../install/progress.ts';
import type { Browser } from './browser.ts';
import { launchBrowser } from './launch.ts';

/** Gets the browser that the options ask for. Its BiDi session is not begun yet, since a client may bring capabilities. */
export function openBrowser(options: LaunchOptions, signal?: AbortSignal, onProgress?: OnProgress): Promise<Browser> {
  return launchBrowser(options, signal, onProgress);
}
