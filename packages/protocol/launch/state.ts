import { z } from 'zod';
import { DEVICE_NAMES, deviceNamed } from '../device-list.ts';

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

const side = z.int().min(1).max(16_384);

export const permission = z.enum([
  'geolocation',
  'notifications',
  'camera',
  'microphone',
  'clipboard-read',
  'clipboard-write',
  'midi',
  'midi-sysex',
  'background-sync',
  'accelerometer',
  'gyroscope',
  'magnetometer',
  'payment-handler',
  'storage-access',
  'local-fonts',
  'screen-wake-lock',
]);

/** What a page pretends to be. These can be given at launch, and changed with `emulate`. */
export const emulation = z
  .object({
    device: z
      .string()
      .refine(deviceNamed, `the devices are ${DEVICE_NAMES.join(', ')}; add "landscape" to turn one`)
      .describe('A device to pass for, such as "iPhone 15", "Pixel 7" or "iPad Mini landscape"'),
    viewport: z.strictObject({ width: side, height: side }).describe('The size of the page, in CSS pixels'),
    deviceScaleFactor: z.number().min(0.1).max(10).describe('Device pixels to a CSS pixel'),
    colorScheme: z.enum(['light', 'dark']).describe('The colour scheme that the user prefers'),
    reducedMotion: z.enum(['reduce', 'no-preference']).describe('Whether the user prefers less motion'),
    locale: z
      .string()
      .refine((tag) => /^[a-z]{2,3}(-|$)/i.test(tag) && succeeds(() => new Intl.Locale(tag)), 'write it as de or de-DE')
      .describe('The language and formats, such as de-DE'),
    timezoneId: z
      .string()
      .refine(
        (timeZone) => succeeds(() => new Intl.DateTimeFormat('en', { timeZone })),
        'give a name of the IANA database, such as Europe/Berlin',
      )
      .describe('The time zone, such as Europe/Berlin'),
    geolocation: z
      .strictObject({
        latitude: z.number().min(-90).max(90),
        longitude: z.number().min(-180).max(180),
        accuracy: z.number().min(0).optional(),
      })
      .describe('The position, which pages may then read'),
    userAgent: z
      .string()
      .regex(/^[ -~]+$/, 'it must be one line of ASCII')
      .describe('The User-Agent header and navigator.userAgent'),
  })
  .partial();

export type Emulation = z.output<typeof emulation>;
export type Permission = z.output<typeof permission>;

/** These are settled as a browser starts, so some kinds of browser refuse them. */
const ownChromeOptions = {
  profile: z
    .string()
    .regex(/^\w([\w.-]{0,62}\w)?$/, 'give a name of up to 64 letters, digits, dots and dashes, and not a path')
    .optional()
    .describe('The name of a profile that keeps cookies and storage between runs'),
  proxy: z
    .strictObject({
      server: z
        .string()
        .refine((server) => !server.includes('@'), 'give the username and password beside it')
        .regex(
          /^((https?|socks[45]):\/\/)?(.*@)?([\w.-]+|\[[\da-f:]+\])(:([1-5]?\d{1,4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5]))?\/?$/i,
          'write it as http://host:3128 or socks5://host:1080',
        ),
      bypass: z.string().optional().describe('Hosts to reach directly, separated by commas'),
      username: z.string().optional(),
      password: z.string().optional(),
    })
    .refine(({ username, password }) => password === undefined || username !== undefined, 'give a username too')
    .refine(({ server, username }) => !username || !/^socks/i.test(server), 'Chrome gives a SOCKS proxy no password')
    .optional()
    .describe('The proxy for all requests'),
  ignoreHTTPSErrors: z.boolean().optional().describe('Accept self-signed and other invalid certificates'),
};

/** What the browser starts out knowing, and pretends to be. */
export const stateOptions = {
  storageState: z.string().optional().describe('A file of cookies and local storage to start with'),
  ...ownChromeOptions,
  ...emulation.shape,
  permissions: z.array(permission).optional().describe('What every site may use without asking'),
  initScripts: z.array(z.string()).optional().describe('A script file to run in every document before its own scripts'),
};
