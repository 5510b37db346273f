import type { Browser } from '../browser.ts';
import { sendCdp } from '../chrome-only.ts';

/** Milliseconds, and kilobits a second. What is left out has no limit. */
export interface Throttling {
  latency?: number;
  download?: number;
  upload?: number;
}

function bytesASecond(kilobits: number | undefined): number {
  return kilobits === undefined ? -1 : kilobits * 125;
}

export async function throttle(
  browser: Browser,
  context: string,
  offline: boolean,
  { latency = 0, download, upload }: Throttling = {},
): Promise<void> {
  await sendCdp(browser, 'Throttling', context, 'Network.emulateNetworkConditions', {
    offline,
    latency,
    downloadThroughput: bytesASecond(download),
    uploadThroughput: bytesASecond(upload),
  });
}
