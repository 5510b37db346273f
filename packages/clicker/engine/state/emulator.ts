import { deviceNamed } from '#protocol/device-list.ts';
import type { Emulation, Permission } from '#protocol/launch/state.ts';
import { setUpPopupsFirst } from '../../browser/chrome/popup-restart.ts';
import type { Traits } from '../../browser/chrome/traits.ts';
import type { Session } from '../session.ts';
import type { Tab } from '../tab.ts';
import { grant } from './permissions.ts';

type Settings = Omit<Emulation, 'device'> & Traits;
/** Null lifts a page's own setting. */
type Changes = { [Name in keyof Settings]: Settings[Name] | null };
type Scope = { contexts: [string] } | { userContexts: [string] };

const bySession = new WeakMap<Session, Emulator>();

export function emulatorOf(session: Session): Emulator {
  return bySession.getOrInsertComputed(session, () => new Emulator(session));
}

function hasTraits({ colorScheme, reducedMotion, isMobile }: Changes): boolean {
  return [colorScheme, reducedMotion, isMobile].some((trait) => trait !== undefined);
}

/** What a browser's pages pretend to be: the settings of the launch, and over them each page's own. */
class Emulator {
  #launch: Settings = {};
  #permissions: Permission[] = [];
  readonly #own = new WeakMap<Tab, Settings>();

  constructor(private readonly session: Session) {}

  async start(emulation: Emulation, permissions: Permission[]): Promise<void> {
    this.#launch = this.#expand(emulation);
    this.#permissions = permissions;
    const { locale, timezoneId, userAgent } = this.#launch;
    if (hasTraits(this.#launch) || locale || timezoneId || userAgent) setUpPopupsFirst(this.session.browser.bidi);
    if (hasTraits(this.#launch)) for (const tab of this.session.tabs.values()) await this.#keepTraits(tab);
    await this.prepare('default');
  }

  /** Puts the settings of the launch in force for all pages that a user context has or will have. */
  async prepare(userContext: string): Promise<void> {
    await this.#send({ userContexts: [userContext] }, userContext, this.#launch);
    await grant(this.session, userContext, this.#permissions);
  }

  async change(tab: Tab, emulation: Emulation, reset: boolean): Promise<void> {
    const before = this.#own.get(tab) ?? {};
    const given = this.#expand(emulation);
    // The viewport may also have been set by its own command.
    const lifted = ['viewport', ...Object.keys(before)].map((name) => [name, null]);
    const changes: Changes = { ...(reset && Object.fromEntries(lifted)), ...given };
    this.#own.set(tab, { ...(!reset && before), ...given });
    if (hasTraits(changes)) {
      await this.#keepTraits(tab).catch((error: unknown) => {
        this.#own.set(tab, before);
        throw error;
      });
    }
    await this.#send({ contexts: [tab.context] }, tab.userContext, changes);
  }

  /** A device is a set of settings, which those given beside it override. */
  #expand({ device = '', ...rest }: Emulation): Settings {
    const given: Settings = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined));
    const found = deviceNamed(device);
    if (!found) return given;
    const version = /[\d.]+$/.exec(this.session.browser.product)?.[0] ?? '';
    return { ...found, userAgent: found.userAgent.replace('{chrome}', version), ...given };
  }

  async #keepTraits({ context, frames }: Tab): Promise<void> {
    const { keepTraits } = await import('../../browser/chrome/traits.ts');
    const traitsOf = (page: string): Traits => {
      const tab = this.session.tabs.get(page);
      return { ...this.#launch, ...(tab && this.#own.get(tab)) };
    };
    await keepTraits(this.session.browser, traitsOf, context, [...frames.keys()]);
  }

  async #send(scope: Scope, userContext: string, changes: Changes): Promise<void> {
    const { bidi } = this.session;
    const { viewport, deviceScaleFactor: devicePixelRatio, locale, timezoneId, geolocation, userAgent } = changes;
    const sized = 'contexts' in scope ? { context: scope.contexts[0] } : scope;
    await Promise.all([
      (viewport !== undefined || devicePixelRatio !== undefined) &&
        bidi.send('browsingContext.setViewport', { ...sized, viewport, devicePixelRatio }),
      locale !== undefined && bidi.send('emulation.setLocaleOverride', { ...scope, locale }),
      timezoneId !== undefined && bidi.send('emulation.setTimezoneOverride', { ...scope, timezone: timezoneId }),
      userAgent !== undefined && bidi.send('emulation.setUserAgentOverride', { ...scope, userAgent }),
      geolocation !== undefined &&
        bidi.send('emulation.setGeolocationOverride', { ...scope, coordinates: geolocation }),
      // Nobody is there to answer the browser's question.
      geolocation && grant(this.session, userContext, ['geolocation']),
    ]);
  }
}
