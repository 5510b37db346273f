import type { Protocol } from 'chromium-bidi';
import { BidiServer } from 'chromium-bidi/out/Default/gen/src/bidiMapper/BidiServer.js';
import { BidiParser } from 'chromium-bidi/out/Default/gen/src/bidiTab/BidiParser.js';
import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import { MapperCdpConnection } from 'chromium-bidi/out/Default/gen/src/cdp/CdpConnection.js';
import { Bidi } from '../bidi.ts';
import type { RawChannel } from '../browser.ts';
import type { CdpTransport } from './cdp-transport.ts';
import { ClientView } from './client-view.ts';
import { wordMessagesAtOnce } from './mapper-logs.ts';
import { mendMapperRequests } from './mapper-requests.ts';
import { watchForPopups } from './popup-restart.ts';
import { type ChromeTargets, offerTargets } from './targets.ts';

/** The mapper keeps subscriptions apart by channel, and tags each answer with the channel that asked. */
const ENGINE_CHANNEL = 'vibium:engine';

export interface Mapper extends ChromeTargets {
  bidi: Bidi;
  raw: RawChannel;
  /** The CDP session of a tab. */
  cdpOf(context: string): Promise<CdpClient>;
}

/** The parameters of the engine's commands. */
const ours = new WeakSet<object>();

/** The engine's scripts are most of all traffic, and their parameters are checked by type. Checking again costs more than sending. */
class TrustingParser extends BidiParser {
  override parseCallFunctionParams(params: unknown): Protocol.Script.CallFunctionParameters {
    return ours.has(Object(params)) ? Object(params) : super.parseCallFunctionParams(params);
  }

  override parseEvaluateParams(params: unknown): Protocol.Script.EvaluateParameters {
    return ours.has(Object(params)) ? Object(params) : super.parseEvaluateParams(params);
  }
}

/** Runs chromium-bidi in this process, on top of a CDP connection. */
export async function startMapper(transport: CdpTransport, gone: AbortSignal): Promise<Mapper> {
  wordMessagesAtOnce(ENGINE_CHANNEL);
  mendMapperRequests();
  let submit: (command: never) => unknown = () => {};
  const write = (command: object): void => void submit(command as never);
  const bidi = new Bidi((command) => {
    ours.add(command.params);
    write({ ...command, 'goog:channel': ENGINE_CHANNEL });
  }, gone);
  const view = new ClientView(bidi);
  const connection = new MapperCdpConnection({
    ...transport,
    setOnMessage: (handler) =>
      transport.setOnMessage((message) => {
        view.noteCdp(message);
        handler(message);
      }),
  });
  const browserCdp = await connection.createBrowserSession();
  const targets: ChromeTargets = { browserCdp, cdpSession: (id) => connection.getCdpClient(id) };
  offerTargets(bidi, targets);
  watchForPopups(bidi, targets);

  await BidiServer.createAndStart(
    {
      setOnMessage: (handler) => {
        submit = handler;
      },
      sendMessage: (shared) => {
        // The mapper writes each subscriber's channel into one and the same event, and leaves it there for the next.
        const message = { ...shared };
        delete shared['goog:channel'];
        if (message['goog:channel'] === ENGINE_CHANNEL) bidi.receive(message);
        else view.deliver(message);
      },
      close: () => {},
    },
    connection,
    browserCdp,
    '',
    new TrustingParser(),
  );

  return {
    ...targets,
    bidi,
    raw: {
      send: (command) => {
        view.noteCommand(command);
        write(Reflect.get(command, 'goog:channel') === ENGINE_CHANNEL ? { ...command, 'goog:channel': null } : command);
      },
      onMessage: (listener) => {
        view.listener = listener;
      },
    },
    cdpOf: async (context) => {
      const { session = '' } = await bidi.send('goog:cdp.getSession', { context });
      return connection.getCdpClient(session);
    },
  };
}
