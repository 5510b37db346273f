import { Launcher } from 'chrome-launcher';
import type { LaunchOptions } from '#protocol/launch.ts';

const OUR_FLAGS = [
  '--enable-automation',
  '--disable-breakpad',
  '--disable-crash-reporter',
  '--disable-field-trial-config',
  '--disable-infobars',
  '--disable-popup-blocking',
  '--disable-search-engine-choice-screen',
  '--disable-smooth-scrolling',
  '--hide-crash-restore-bubble',
  '--no-pings',
  // A page restored from this cache fires no load events.
  '--disable-back-forward-cache',
  // Otherwise a page drops all input until its first paint.
  '--allow-pre-commit-input',
  '--disable-features=DeferRendererTasksAfterInput,PaintHolding,HttpsUpgrades,NetworkTimeServiceQuerying',
  // With it, a dialog that opens as its page is being left cannot be answered, and blocks the next page for ever.
  '--disable-features=RenderDocument',
  // A screenshot then waits one frame less.
  '--enable-features=CDPScreenshotNewSurface',
  // These would load the address bar's popups, in a renderer of their own, while the first page waits.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,AimEnabled',
];

/** Without these a headless browser claims to have no mouse, and pages show their touch layouts. */
const HEADLESS_FLAGS = [
  '--headless',
  '--hide-scrollbars',
  // Its screen and window would be smaller than the page in them.
  '--screen-info={1280x720}',
  '--window-size=1280,720',
  '--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4',
];

/** Splits at spaces outside quotes, and leaves backslashes alone for the sake of Windows paths. */
function splitFlags(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function proxyFlags({ server, bypass = '' }: NonNullable<LaunchOptions['proxy']>): string[] {
  // Chrome by itself spares loopback the proxy.
  const direct = bypass.split(/[\s,;]+/).filter(Boolean);
  return [`--proxy-server=${server.replace(/\/$/, '')}`, `--proxy-bypass-list=${['<-loopback>', ...direct].join(';')}`];
}

/** Chrome reads only the last of a repeated flag. */
function joinLists(flags: string[], prefix: string): string[] {
  const lists = flags.filter((flag) => flag.startsWith(prefix)).map((flag) => flag.slice(prefix.length));
  return lists.length > 0 ? [...flags.filter((flag) => !flag.startsWith(prefix)), prefix + lists.join(',')] : flags;
}

export function chromeFlags(profile: string, headless: boolean, options: LaunchOptions = {}): string[] {
  const flags = [
    ...Launcher.defaultFlags().filter((flag) => headless || flag !== '--mute-audio'),
    ...OUR_FLAGS,
    ...(headless ? HEADLESS_FLAGS : []),
    // Chrome refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    // This saves starting a process. Elsewhere that process has a sandbox, which is worth more.
    ...(process.platform === 'linux' ? ['--enable-features=NetworkServiceInProcess2'] : []),
    ...(options.proxy ? proxyFlags(options.proxy) : []),
    ...(options.ignoreHTTPSErrors ? ['--ignore-certificate-errors'] : []),
    `--user-data-dir=${profile}`,
    ...splitFlags(process.env.VIBIUM_CHROME_ARGS ?? ''),
  ];
  return ['--enable-features=', '--disable-features='].reduce(joinLists, flags);
}
