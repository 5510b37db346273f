import { Failure } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { kebab } from '#protocol/text.ts';
import { hasDisplay } from '../browser/display.ts';
import { perform, type Step, type StepReply } from '../cli/step.ts';
import { Agent } from '../engine/agent/agent.ts';
import type { CallOptions } from '../engine/call.ts';
import { differingFlags } from '../flags.ts';
import { downloadFolder } from './address.ts';

/** The browser that a daemon keeps between commands. The first `open` says how it is started. */
export class HeldBrowser {
  url: string | null = null;
  readonly launch: LaunchOptions;
  readonly started: Promise<unknown>;
  readonly #agent: Agent;
  #lastOpen: Promise<unknown> = Promise.resolve();

  constructor(launch: LaunchOptions) {
    this.launch = { ...launch, headless: launch.headless || !hasDisplay() };
    this.#agent = new Agent({ launch, downloadFolder: downloadFolder() });
    this.started = this.#agent.launch({});
  }

  async run(step: Step, options: CallOptions): Promise<StepReply> {
    await this.started;
    const run = (): Promise<StepReply> => perform(this.#agent, step, options);
    // Commands run side by side, so that one can end another's wait. But two `open`s would cut each other off.
    const running = step.subcommand === 'open' ? this.#lastOpen.then(run) : run();
    if (step.subcommand === 'open') this.#lastOpen = running.catch(() => {});
    const reply = await running;
    if ('url' in reply.value && typeof reply.value.url === 'string') this.url = reply.value.url;
    return reply;
  }

  /** Refuses browser flags that this browser was not started with. */
  check(launch: LaunchOptions): void {
    const flags = differingFlags(launch, this.launch).map((name) => `--${kebab(name)}`);
    if (flags.length === 0) return;
    throw new Failure(
      'invalid argument',
      `The background browser was not started with this ${flags.join(' and ')}. Run clicker close first, or open another with --session.`,
    );
  }
}
