import { z } from 'zod';
import { Failure } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { unfitOption } from '../unfit-options.ts';

const preferences = z.record(z.string(), z.union([z.string(), z.int(), z.boolean()]));
export type Preferences = z.output<typeof preferences>;

/** Firefox applies a list of its own for automation, but only once it is up, and it leaves these services on. */
const QUIET: Preferences = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.aboutwelcome.enabled': false,
  'browser.newtab.preload': false,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.safebrowsing.provider.mozilla.updateURL': '',
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.startup.page': 0,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.http.speculative-parallel-limit': 0,
  'network.trr.mode': 5,
  // Firefox knows this address as "fetch no settings".
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'telemetry.fog.test.localhost_port': -1,
};

/** What the engine needs of any Firefox, on this machine or another. */
export const STEADY: Preferences = {
  // Input is made in the page's process, and would never reach a frame that has a process of its own.
  'fission.webContentIsolationStrategy': 0,
  // Otherwise a script whose page navigates away is run again in the next one, up to ten times.
  'remote.retry-on-abort': false,
  // A tab in the background goes on drawing, and its timers are not slowed.
  'layout.testing.top-level-always-active': true,
  'dom.min_background_timeout_value': 4,
  'dom.timeout.enable_budget_timer_throttling': false,
  // The window of a file chooser would keep all input from its page, and nothing can close it.
  'remote.bidi.dismiss_file_pickers.enabled': true,
  'general.smoothScroll': false,
  // A page restored from this cache fires no load events.
  'browser.sessionhistory.max_total_viewers': 0,
  'browser.tabs.closeWindowWithLastTab': false,
  'browser.download.alwaysOpenPanel': false,
  'browser.fixup.alternate.enabled': false,
  'dom.security.https_first': false,
  'dom.security.https_first_pbm': false,
};

/** Without these a headless browser claims to have no mouse, and its scrollbars take room. */
const HEADLESS: Preferences = {
  'ui.primaryPointerCapabilities': 6,
  'ui.allPointerCapabilities': 6,
  'ui.useOverlayScrollbars': 1,
};

function usersOwn(): Preferences {
  try {
    return preferences.parse(JSON.parse(process.env.VIBIUM_FIREFOX_PREFS || '{}'));
  } catch {
    throw new Failure(
      'invalid argument',
      'VIBIUM_FIREFOX_PREFS is a JSON object of strings, whole numbers and booleans, such as {"intl.accept_languages":"de"}.',
    );
  }
}

function throughProxy({ server, bypass = '' }: NonNullable<LaunchOptions['proxy']>): Preferences {
  const { protocol, hostname, port } = new URL(server.includes('://') ? server : `http://${server}`);
  if (protocol === 'https:')
    throw unfitOption('proxy', 'by Firefox with an https:// server', 'Use http:// or socks5://.');
  const isSocks = protocol.startsWith('socks');
  const all: Preferences = {
    'network.proxy.type': 1,
    'network.proxy.no_proxies_on': bypass.split(/[\s,;]+/).join(','),
    // By itself Firefox spares loopback the proxy, and goes direct when the proxy is down.
    'network.proxy.allow_hijacking_localhost': true,
    'network.proxy.failover_direct': false,
    'network.proxy.socks_version': protocol === 'socks4:' ? 4 : 5,
  };
  for (const kind of isSocks ? ['socks'] : ['http', 'ssl']) {
    all[`network.proxy.${kind}`] = hostname.replace(/^\[|\]$/g, '');
    all[`network.proxy.${kind}_port`] = Number(port || (isSocks ? 1080 : 80));
  }
  return all;
}

export function firefoxPreferences(headless: boolean, { proxy }: LaunchOptions = {}): Preferences {
  return { ...QUIET, ...STEADY, ...(headless && HEADLESS), ...(proxy && throughProxy(proxy)), ...usersOwn() };
}

/** The text of a profile's `user.js`. */
export function userScript(all: Preferences): string {
  return Object.entries(all)
    .map(([name, value]) => `user_pref(${JSON.stringify(name)}, ${JSON.stringify(value)});\n`)
    .join('');
}
