import { LogManager } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/log/LogManager.js';
import { EventManager } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/session/EventManager.js';
import { consoleText, loggedText } from './console-text.ts';
import { interceptFromTheStart } from './mapper-requests.ts';

const { create } = LogManager;
const { subscribe } = EventManager.prototype;

/** The sessions in which a client has asked for BiDi's own log entries, with their values in full. */
const wantValues = new WeakSet<EventManager>();

/**
 * Words console messages from the previews that come with them.
 *
 * By itself chromium-bidi asks the page about every logged object, wanted or not, and holds up all other messages
 * until it has the answer. It loses a message whose page has moved on or whose `%` signs do not match its arguments,
 * and shows an error as "error".
 */
export function wordMessagesAtOnce(engineChannel: string): void {
  EventManager.prototype.subscribe = function (...args) {
    const [names, , , channel] = args;
    if (channel !== engineChannel && names.some((name) => /^(log|goog:cdp)/.test(name))) wantValues.add(this);
    return subscribe.apply(this, args);
  };
  LogManager.create = (...args) => {
    const [target, , events] = args;
    const { cdpClient } = target;
    // This is the one hook between the making of a target and its set-up.
    interceptFromTheStart(target);
    cdpClient.on('Runtime.consoleAPICalled', (params) => {
      if (wantValues.has(events)) return;
      params.args = ['%s', consoleText(params.args)].map((value) => ({ type: 'string', value }));
    });
    cdpClient.on('Runtime.exceptionThrown', ({ exceptionDetails: details }) => {
      if (wantValues.has(events) || !details.exception) return;
      details.text = loggedText(details.exception);
      details.exception = undefined;
    });
    return create(...args);
  };
}
