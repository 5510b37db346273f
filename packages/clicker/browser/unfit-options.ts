import { Failure } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { kebab } from '#protocol/text.ts';

const FOR_ENDPOINTS = { capabilities: 'It goes with remote.', remoteHeaders: 'It goes with remote or cdp.' };
const AT_ITS_START = 'That is settled when the browser is started.';

/** The options that each kind of browser cannot honour, with the way out. */
const KINDS = {
  chrome: { name: 'for a browser that is started here', unfit: FOR_ENDPOINTS },
  firefox: {
    name: 'by Firefox',
    unfit: { ...FOR_ENDPOINTS, profile: 'Its profile is always temporary. Keep a login with storageState.' },
  },
  attached: {
    name: 'with cdp',
    unfit: {
      remote: 'Give one of the two.',
      capabilities: FOR_ENDPOINTS.capabilities,
      executablePath: AT_ITS_START,
      profile: AT_ITS_START,
      proxy: AT_ITS_START,
      ignoreHTTPSErrors: AT_ITS_START,
    },
  },
  remote: {
    name: 'with remote',
    unfit: {
      executablePath: 'The other machine chooses the program. Ask for one with browser or capabilities.',
      proxy: 'Give WebDriver’s proxy among the capabilities.',
      profile: 'A folder here means nothing there. Keep a login with storageState.',
    },
  },
} satisfies Record<string, { name: string; unfit: Record<string, string> }>;

export function unfitOption(option: string, where: string, advice: string): Failure {
  return new Failure(
    'invalid argument',
    `The option ${option} (--${kebab(option)}) is not supported ${where}. ${advice}`,
  );
}

/** An option that was accepted and ignored would be a false success. */
export function refuseUnfitOptions(kind: keyof typeof KINDS, options: LaunchOptions): void {
  const { name, unfit } = KINDS[kind];
  for (const [option, advice] of Object.entries(unfit)) {
    const value: unknown = Reflect.get(options, option);
    if (value !== undefined && value !== false) throw unfitOption(option, name, advice);
  }
}
