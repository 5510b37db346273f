import { emulation } from '#protocol/launch/state.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { logInToProxy } from '../../browser/proxy-login.ts';
import { readTextFile } from '../../text-file.ts';
import type { Session } from '../session.ts';
import { emulatorOf } from './emulator.ts';
import { addInitScript } from './init-scripts.ts';
import { noteOrigins, restoreState } from './saved-state.ts';
import { readStateFile } from './state-file.ts';

export async function startState(session: Session, launch: LaunchOptions): Promise<void> {
  const { proxy, storageState, permissions = [], initScripts = [] } = launch;
  noteOrigins(session);
  if (proxy?.username !== undefined) await logInToProxy(session.browser, proxy.username, proxy.password ?? '');
  if (storageState !== undefined) await restoreState(session, 'default', await readStateFile(storageState), 'merge');
  await emulatorOf(session).start(emulation.parse(launch), permissions);
  for (const path of initScripts) await addInitScript(session, 'default', { script: await readTextFile(path) }, path);
}
