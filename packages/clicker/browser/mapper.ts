import type { Protocol } from 'chromium-bidi';
import { BidiServer } from 'chromium-bidi/out/Default/gen/src/bidiMapper/BidiServer.js';
import { BidiParser } from 'chromium-bidi/out/Default/gen/src/bidiTab/BidiParser.js';
import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import { MapperCdpConnection } from 'chromium-bidi/out/Default/gen/src/cdp/CdpConnection.js';
import { Bidi, SANDBOX } from './bidi.ts';
import type { RawChannel } from './browser.ts';
import type { CdpTransport } from './cdp-transport.ts';

type Message = Protocol.ChromiumBidi.Message;

/** The mapper keeps subscriptions apart by channel, and tags each answer with the channel that asked. */
const ENGINE_CHANNEL = 'vibium:engine';

export interface Mapper {
  bidi: Bidi;
  raw: RawChannel;
  browserCdp: CdpClient;
  /** The CDP session of a tab. */
  cdpOf(context: string): Promise<CdpClient>;
}

/** Runs chromium-bidi in this process, on top of a CDP connection. */
export async function startMapper(transport: CdpTransport, gone: AbortSignal): Promise<Mapper> {
  const connection = new MapperCdpConnection(transport);
  const browserCdp = await connection.createBrowserSession();
  let submit: (command: never) => unknown = () => {};
  let toClient: (message: object) => void = () => {};
  const write = (command: object): void => void submit(command as never);
  const bidi = new Bidi((command) => write({ ...command, 'goog:channel': ENGINE_CHANNEL }), gone);
  const hideEngine = engineRealmFilter();

  await BidiServer.createAndStart(
    {
      setOnMessage: (handler) => {
        submit = handler;
      },
      sendMessage: (message) => {
        if (message['goog:channel'] === ENGINE_CHANNEL) return bidi.receive(message);
        const visible = hideEngine(message);
        if (visible) toClient(visible);
      },
      close: () => {},
    },
    connection,
    browserCdp,
    '',
    new BidiParser(),
  );

  return {
    bidi,
    browserCdp,
    raw: {
      send: (command) =>
        write(Reflect.get(command, 'goog:channel') === ENGINE_CHANNEL ? { ...command, 'goog:channel': null } : command),
      onMessage: (listener) => {
        toClient = listener;
      },
    },
    cdpOf: async (context) => {
      const { session = '' } = await bidi.send('goog:cdp.getSession', { context });
      return connection.getCdpClient(session);
    },
  };
}

/** The engine's isolated worlds are realms too, and a client should not hear of them. */
function engineRealmFilter(): (message: Message) => object | undefined {
  const hidden = new Set<string>();
  const isOurs = (realm: Protocol.Script.RealmInfo): boolean => 'sandbox' in realm && realm.sandbox === SANDBOX;
  return (message) => {
    if (message.type === 'success' && 'realms' in message.result) {
      return {
        ...message,
        result: { realms: message.result.realms.filter((realm: Protocol.Script.RealmInfo) => !isOurs(realm)) },
      };
    }
    if (message.type !== 'event') return message;
    if (message.method === 'script.realmCreated' && isOurs(message.params)) {
      hidden.add(message.params.realm);
      return undefined;
    }
    return message.method === 'script.realmDestroyed' && hidden.delete(message.params.realm) ? undefined : message;
  };
}
