import type { LaunchOptions } from '#protocol/launch.ts';
import { downloadFolder } from '../daemon/address.ts';
import { Agent } from '../engine/agent/agent.ts';
import { perform, type Step, type StepReply } from './step.ts';

/** Where steps run. */
export interface Target {
  run(step: Step, signal: AbortSignal): Promise<StepReply>;
  close(): Promise<StepReply>;
}

/** A browser for this process alone, which closes as it exits. With one step only, nobody can answer a dialog later. */
export function ownBrowser(launch: LaunchOptions, isOneShot: boolean): Target {
  const agent = new Agent({ launch, isOneShot, downloadFolder: downloadFolder() });
  return {
    run: (step, signal) => perform(agent, step, { signal }),
    close: async () => ({ value: { closed: [] }, text: await agent.quit() }),
  };
}
