import type { LaunchOptions } from '#protocol/launch.ts';
import type { Session } from '../session.ts';

export async function startNetwork(_session: Session, _launch: LaunchOptions): Promise<void> {}
