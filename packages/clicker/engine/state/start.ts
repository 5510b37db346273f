import { emulation } from '#protocol/launch/state.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { readTextFile } from '../../text-file.ts';
import type { Session } from '../session.ts';
import { emulatorOf } from './emulator.ts';
import { addInitScript } from './init-scripts.ts';
import { noteOrigins, restoreState } from './saved-state.ts';
import { readStateFile } from './state-file.ts';

export async function startState(session: Session, launch: LaunchOptions): Promise<void> {
  const { storageState, permissions = [], initScripts = [] } = launch;
  noteOrigins(session);
  if (storageState !== undefined) await restoreState(session, 'default', await readStateFile(storageState), 'add');
  await emulatorOf(session).start(emulation.parse(launch), permissions);
  for (const path of initScripts) await addInitScript(session, 'default', { script: await readTextFile(path) }, path);
}
