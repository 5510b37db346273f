import type { CdpTransport } from './cdp-transport.ts';

/** The mapper cannot start without answers to these, and an app may have no browser contexts to answer about. */
const STAND_INS: Record<string, object> = {
  'Browser.setDownloadBehavior': {},
  'Target.getBrowserContexts': { browserContextIds: [] },
};
const METHOD = /^\{"id":(\d+),"method":"([\w.]+)"/;
const ANSWER = /^\{"id":(\d+),/;

/** Lets the mapper run on a Chromium that is embedded in an app, such as Electron's. */
export function allowingForApps(transport: CdpTransport): CdpTransport {
  const asked = new Map<string, object>();
  return {
    ...transport,
    sendMessage: (message) => {
      const [, id = '', method = ''] = METHOD.exec(message) ?? [];
      const standIn = STAND_INS[method];
      if (standIn) asked.set(id, standIn);
      transport.sendMessage(message);
    },
    setOnMessage: (handler) =>
      transport.setOnMessage((message) => {
        const [, id = ''] = ANSWER.exec(message) ?? [];
        const result = asked.get(id);
        asked.delete(id);
        const { error, ...rest } = result ? JSON.parse(message) : { error: undefined };
        handler(error ? JSON.stringify({ ...rest, result }) : message);
      }),
  };
}
