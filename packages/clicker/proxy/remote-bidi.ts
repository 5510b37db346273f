import { isAbsolute, resolve } from 'node:path';
import { z } from 'zod';
import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { validate } from '#protocol/validate.ts';
import type { Safety } from '../engine/safety/safety.ts';
import type { Incoming } from './message.ts';

/**
 * The commands that a remote client may send, by module. What is not listed is refused, so a command that a newer
 * browser adds stays shut until someone has looked at what it can reach.
 */
const COMMANDS: Record<string, string> = {
  session: 'status subscribe unsubscribe',
  browser:
    'createUserContext getClientWindows getUserContexts removeUserContext setClientWindowState setDownloadBehavior',
  browsingContext:
    'activate captureScreenshot close create getTree handleUserPrompt locateNodes navigate print reload setBypassCSP setViewport traverseHistory',
  emulation:
    'setForcedColorsModeThemeOverride setGeolocationOverride setLocaleOverride setNetworkConditions setScreenOrientationOverride setScreenSettingsOverride setScriptingEnabled setScrollbarTypeOverride setTimezoneOverride setTouchOverride setUserAgentOverride',
  input: 'performActions releaseActions setFiles',
  log: '',
  network:
    'addDataCollector addIntercept continueRequest continueResponse continueWithAuth disownData failRequest getData provideResponse removeDataCollector removeIntercept setCacheBehavior setExtraHeaders',
  permissions: 'setPermission',
  script: 'addPreloadScript callFunction disown evaluate getRealms removePreloadScript',
  storage: 'deleteCookies getCookies setCookie',
  userAgentClientHints: 'setClientHintsOverride',
};
const ALLOWED = new Set(
  Object.entries(COMMANDS).flatMap(([module, names]) => (names.match(/\w+/g) ?? []).map((name) => `${module}.${name}`)),
);

/** None of these names a program, a flag, a file or a proxy. */
const CAPABILITIES = [
  'acceptInsecureCerts',
  'browserName',
  'browserVersion',
  'pageLoadStrategy',
  'platformName',
  'timeouts',
  'unhandledPromptBehavior',
  'webSocketUrl',
  'goog:disableNetworkDurableMessages',
  'goog:prerenderingDisabled',
];

const withUrl = z.looseObject({ url: z.string().optional() });
const withFiles = z.looseObject({ files: z.array(z.string()) });
const withEvents = z.looseObject({ events: z.array(z.string()) });
const withDownloads = z.looseObject({
  downloadBehavior: z.looseObject({ type: z.string(), destinationFolder: z.string().optional() }).nullable(),
});

function forbidden(what: string): Failure {
  return new Failure('not allowed', `A remote client may not ${what}.`);
}

export function checkCapabilities(names: string[]): void {
  const name = names.find((name) => !CAPABILITIES.includes(name));
  if (name !== undefined)
    throw forbidden(`set the capability ${quote(name)}. Whoever runs the server sets up the browser`);
}

/** The browser is given the very path that was checked, since it may read `..` after a link in another way. */
async function checkedPath(safety: Safety, given: string, use: 'read' | 'written'): Promise<string> {
  if (!isAbsolute(given)) throw new Failure('invalid argument', `${quote(given, 200)} is not an absolute path.`);
  const path = resolve(given);
  const fault = await safety.fileFault(path, use);
  if (fault !== undefined) throw new Failure('not allowed', fault);
  return path;
}

async function changesTo({ method, params }: Incoming, safety: Safety): Promise<object> {
  switch (method) {
    case 'browsingContext.navigate':
    case 'network.continueRequest': {
      const { url } = validate(method, withUrl, params);
      if (url === undefined) return {};
      const href = URL.parse(url)?.href;
      if (href === undefined) throw new Failure('invalid argument', `${quote(url, 200)} is no URL.`);
      const fault = await safety.urlFault(href);
      if (fault !== undefined) throw new Failure('not allowed', `${fault.replace(/\.$/, '')}.`, { url });
      return { url: href };
    }
    case 'input.setFiles': {
      const { files } = validate(method, withFiles, params);
      return { files: await Promise.all(files.map((file) => checkedPath(safety, file, 'read'))) };
    }
    case 'browser.setDownloadBehavior': {
      const { type, destinationFolder } = validate(method, withDownloads, params).downloadBehavior ?? {};
      if (type === 'denied') return { downloadBehavior: { type } };
      if (destinationFolder === undefined) throw forbidden('download into the browser’s default folder');
      return { downloadBehavior: { type, destinationFolder: await checkedPath(safety, destinationFolder, 'written') } };
    }
    case 'browser.createUserContext':
      checkCapabilities(Object.keys(params));
      return {};
    case 'session.subscribe': {
      const { events } = validate(method, withEvents, params);
      const event = events.find((name) => !Object.hasOwn(COMMANDS, name.split('.')[0] ?? ''));
      if (event !== undefined) throw forbidden(`subscribe to ${quote(event)}`);
      return {};
    }
    default:
      return {};
  }
}

/** A remote client's raw command as it may go to the browser. Throws if it may not. */
export async function vetted(command: Incoming, safety: Safety): Promise<Incoming> {
  if (!ALLOWED.has(command.method)) throw forbidden(`send ${quote(command.method)}`);
  return { ...command, params: { ...command.params, ...(await changesTo(command, safety)) } };
}
