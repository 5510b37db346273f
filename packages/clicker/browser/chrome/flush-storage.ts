import { isAlive } from '../profile.ts';
import type { ChromeTargets } from './targets.ts';

const LIMIT_MS = 5000;
const POLL_MS = 10;

/**
 * Gets local storage onto the disk, at the price of all tabs.
 *
 * Chrome writes it some seconds late, from a process that it ends without waiting. It writes at once when the last
 * renderer that used it has gone.
 */
export async function flushLocalStorage({ browserCdp: cdp, cdpSession }: ChromeTargets): Promise<void> {
  const end = performance.now() + LIMIT_MS;
  const until = async (isSo: () => Promise<boolean> | boolean): Promise<void> => {
    while (!(await isSo()) && performance.now() < end) await Bun.sleep(POLL_MS);
  };
  const pages = async (): Promise<string[]> =>
    (await cdp.sendCommand('Target.getTargets', { filter: [{ type: 'page' }] })).targetInfos.map(
      (page) => page.targetId,
    );
  const processes = async (): Promise<number[]> =>
    (await cdp.sendCommand('SystemInfo.getProcessInfo')).processInfo.map(({ id }) => id);

  const [open, before] = await Promise.all([pages(), processes()]);
  // A browser with a window would exit with its last tab.
  const blank = await cdp.sendCommand('Target.createTarget', { url: 'about:blank' });
  await Promise.allSettled(open.map((targetId) => cdp.sendCommand('Target.closeTarget', { targetId })));
  await until(async () => !(await pages()).some((page) => open.includes(page)));
  const after = await processes();
  await until(() => !before.some((pid) => !after.includes(pid) && isAlive(pid)));
  // This removes nothing, and is answered after the writes that are queued before it.
  const { sessionId } = await cdp.sendCommand('Target.attachToTarget', { ...blank, flatten: true });
  const nobody = { origin: 'https://vibium.invalid', storageTypes: 'local_storage' };
  await cdpSession(sessionId).sendCommand('Storage.clearDataForOrigin', nobody);
}
