import type { Command } from '#protocol/command.ts';
import { Failure } from '#protocol/failure.ts';
import { type CommandName, commands, type Params, type Result } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import { validate } from '#protocol/validate.ts';
import { log } from '../log.ts';
import { Call, type CallOptions, DEFAULT_TIMEOUT_MS } from './call.ts';
import { dialogIsOpen } from './dialogs.ts';
import type { Handlers } from './handler.ts';
import { handlers } from './handlers.ts';
import { observed } from './records/observe.ts';
import { runSafely } from './safety/commands.ts';
import { safetyOf } from './safety/safety.ts';
import type { Session } from './session.ts';

/** How a failure names a command, where the command's own name does not do. */
const GOALS: Partial<Record<CommandName, string>> = {
  back: 'go back',
  forward: 'go forward',
  url: 'read the URL',
  title: 'read the title',
  content: 'read the HTML',
  evaluate: 'finish the script',
  screenshot: 'capture',
  snapshot: 'take a snapshot',
  durableSelector: 'find',
  fillForm: 'fill',
  findAll: 'find',
  text: 'read the text of',
  html: 'read the HTML of',
  value: 'read the value of',
  role: 'read the role of',
  label: 'read the name of',
  boundingBox: 'measure',
  getAttribute: 'read an attribute of',
  isVisible: 'inspect',
  isEnabled: 'inspect',
  isChecked: 'inspect',
  isEditable: 'inspect',
  checkActionable: 'inspect',
  dblclick: 'double-click',
  scrollIntoView: 'scroll to',
  dragTo: 'drag',
  type: 'type into',
  selectOption: 'choose in',
  setFiles: 'upload through',
};

/** These work on a page that cannot answer, since it has crashed or shows a dialog. */
const NEED_NO_DOCUMENT = new Set<CommandName>([
  'closePage',
  'bringToFront',
  'subscribe',
  'dialog',
  'waitForEvent',
  'logs',
  'requests',
  'saveHar',
  'waitForNetwork',
]);

/** Every command, from every door, passes here. */
export async function dispatch<Name extends CommandName>(
  session: Session,
  name: Name,
  input: unknown,
  options: CallOptions = {},
): Promise<Result<Name>> {
  const declared: Command = commands[name];
  const params = validate(name, declared.params, input) as Params<Name>;
  const common: { context?: string; selector?: string; timeout?: number } = params;
  const { context, selector, timeout = options.defaultTimeout ?? DEFAULT_TIMEOUT_MS } = common;
  const data = selector === undefined ? {} : { selector };
  const goal = [GOALS[name] ?? name, ...(selector === undefined ? [] : [quote(selector, 200)])].join(' ');
  const startedAt = performance.now();
  const safety = safetyOf(session);
  const scrubbed = <Value>(value: Value): Value => safety?.scrubber.value(value) ?? value;
  const trace = (fields: object): void => {
    if (!log.isLevelEnabled('debug')) return;
    log.debug(
      scrubbed({ command: name, selector, ms: Math.round(performance.now() - startedAt), ...fields }),
      'Command',
    );
  };

  session.browser.gone.throwIfAborted();
  const tab = 'context' in declared.params.shape ? session.tab(context) : undefined;
  using call = new Call(session, tab, goal, data, timeout, options);
  try {
    const handler: Handlers[Name] = handlers[name];
    const run = (given: Params<Name>): Result<Name> | Promise<Result<Name>> => handler(given, call);
    const result = await observed(call, name, params, async () => {
      if (tab && !NEED_NO_DOCUMENT.has(name)) {
        if (tab.lost) throw tab.lost;
        if (tab.dialogs.isHeld && tab.dialogs.open) throw dialogIsOpen(tab.dialogs.open);
      }
      return safety ? runSafely(call, safety, name, params, run) : run(params);
    });
    trace({});
    return result;
  } catch (error) {
    const { code, message, data } = session.browser.gone.aborted ? session.browser.gone.reason : Failure.from(error);
    trace({ error: code, seen: call.log });
    throw new Failure(code, scrubbed(message), scrubbed({ ...call.data, ...data }));
  } finally {
    options.onNotes?.(call.notes);
  }
}
