import type { Permission } from '#protocol/launch/state.ts';
import { contextParams } from '../../browser/chrome/targets.ts';
import { sendCdp } from '../../browser/chrome-only.ts';
import type { Session } from '../session.ts';

function descriptorOf(name: Permission): { name: string; sysex?: boolean } {
  return name === 'midi-sysex' ? { name: 'midi', sysex: true } : { name };
}

/** BiDi grants to one origin at a time, so a grant to all of them needs Chrome. */
export async function grant(
  { bidi, browser }: Session,
  userContext: string,
  permissions: Permission[],
  origin?: string,
): Promise<void> {
  for (const name of permissions) {
    const descriptor = descriptorOf(name);
    if (origin !== undefined && !descriptor.sysex) {
      await bidi.send('permissions.setPermission', { descriptor, state: 'granted', origin, userContext });
      continue;
    }
    const params = { permission: descriptor, setting: 'granted', origin, ...contextParams(userContext) };
    await sendCdp(browser, `Granting ${name} to every origin`, undefined, 'Browser.setPermission', params);
  }
}

export async function revokeAll({ browser }: Session, userContext: string): Promise<void> {
  await sendCdp(browser, 'Clearing permissions', undefined, 'Browser.resetPermissions', contextParams(userContext));
}
