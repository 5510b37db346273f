import { resolve } from 'node:path';
import type { Command } from '#protocol/command.ts';
import { actions } from '#protocol/commands/actions.ts';
import { agent } from '#protocol/commands/agent.ts';
import { devices } from '#protocol/commands/devices.ts';
import { elements } from '#protocol/commands/elements.ts';
import { page } from '#protocol/commands/page.ts';
import { Failure, hasCode } from '#protocol/failure.ts';
import { type CommandName, commands, showResult } from '#protocol/table.ts';
import { clip } from '#protocol/text.ts';
import type { Call } from '../call.ts';
import { urlsFor } from '../navigation/url.ts';
import { PASSWORD_MASK } from '../safety/scrubber.ts';
import type { Tab } from '../tab.ts';
import { durableSelectors } from '../view/matches.ts';
import { type Entry, type Trace, traces } from './trace.ts';
import { lookAt } from './trace-picture.ts';
import { ENTERED, goesToPassword, isCharacterKey } from './trace-secrets.ts';

const UNTRACED = new Set<CommandName>([
  'hello',
  'subscribe',
  'startLogs',
  'answerRoute',
  'startTracing',
  'stopTracing',
]);
/** The commands that are about what a page shows. The results of others, such as cookies, are not kept. */
const ON_DOCUMENT = { ...page, ...agent, ...elements, ...actions, ...devices };
/** The parameters of these hold cookies, headers or bodies under any name. */
const CARRIES_CREDENTIALS = /cookie|storage|state|header|auth|credential|fetch|route/i;
const LONGEST_PARAMS = 100_000;
const LONGEST_TEXT = 2000;

function paramsToKeep(
  { secrets }: Trace,
  name: CommandName,
  given: Record<string, unknown>,
): Pick<Entry, 'params' | 'isCut'> {
  const { context: _, ...params } = given;
  // Each field is a `fill` of its own, which knows whether the value is a password.
  if (name === 'fillForm') return { params: {} };
  if (CARRIES_CREDENTIALS.test(name)) return { params: typeof params.url === 'string' ? { url: params.url } : {} };
  const kept = secrets.withoutCredentials(params);
  if (JSON.stringify(kept).length <= LONGEST_PARAMS) return { params: kept };
  const cut = Object.entries(kept).map(([key, value]) => [
    key,
    clip(typeof value === 'string' ? value : JSON.stringify(value), LONGEST_TEXT),
  ]);
  return { params: Object.fromEntries(cut), isCut: true };
}

/** A ref means nothing in a later run, and its node may not outlive the command, so it is named now. */
async function nameRefs(call: Call, entry: Entry): Promise<void> {
  for (const field of ['selector', 'target']) {
    const [, number, rest] = /^\s*@e(\d+)(.*)$/s.exec(String(entry.params[field])) ?? [];
    const node = call.session.refs.nodeOf(Number(number));
    const [durable] = node ? await durableSelectors(call, node.frame, [node.key]).catch(() => []) : [];
    if (durable) entry.durable[field] = durable + rest;
  }
}

function resolvePaths({ cwd }: Call, { command, params: { url, files }, from, durable }: Entry): void {
  if (Array.isArray(files)) durable.files = files.map((file) => resolve(cwd, file));
  if (command !== 'navigate') return;
  const [first] = urlsFor(String(url), cwd, from);
  if (first.startsWith('file:')) durable.url = first;
}

/** Text stays out of the entry until its field is known, so a command that fails before then gives nothing away. */
async function judgeText(
  call: Call,
  trace: Trace,
  entry: Entry,
  given: Record<string, unknown>,
  canAsk: boolean,
): Promise<void> {
  const field = ENTERED[entry.command];
  const text = String(given[field ?? '']);
  const isKey = field === 'key';
  if (!isKey || !(isCharacterKey(text) || text === 'Shift')) trace.keyedPassword = undefined;
  if (!field || (isKey && !isCharacterKey(text))) return;
  const kept = entry.params[field];
  entry.params[field] = PASSWORD_MASK;
  if (!canAsk) return;
  if (!(await goesToPassword(call, call.data.selector, text))) entry.params[field] = kept;
  else if (!isKey) entry.params[field] = trace.secrets.hide(text);
  else {
    trace.keyedPassword ??= trace.secrets.newPlaceholder();
    entry.params[field] = trace.keyedPassword;
  }
}

async function traced<Result>(
  trace: Trace,
  call: Call,
  name: CommandName,
  given: Record<string, unknown>,
  run: () => Promise<Result>,
): Promise<Result> {
  const declared: Command = commands[name];
  const tab: Tab | undefined = 'context' in declared.params.shape ? call.tab : undefined;
  const isOnDocument = name in ON_DOCUMENT;
  const canAsk = tab !== undefined && !tab.lost && !(tab.dialogs.isHeld && tab.dialogs.open);
  const entry: Entry = {
    command: name,
    ...paramsToKeep(trace, name, given),
    order: ++trace.begun,
    durable: {},
    at: trace.now(),
    duration: 0,
    page: tab && trace.pageOf(tab),
    from: tab?.loading.url,
    log: [],
  };
  const password = typeof given.url === 'string' && URL.parse(given.url)?.password;
  if (password) trace.secrets.hide(password);
  try {
    // Other commands begin at once, since a wait for an event must be in place before its trigger.
    if (isOnDocument) {
      await judgeText(call, trace, entry, given, canAsk);
      if (canAsk) await nameRefs(call, entry);
    }
    const result = await run();
    resolvePaths(call, entry);
    const field = ENTERED[name];
    // The field may have become a password field as it took the focus.
    if (field && Reflect.get(Object(result), 'value') === PASSWORD_MASK)
      entry.params[field] = trace.secrets.hide(String(given[field]));
    const isTold = isOnDocument && declared.show && name !== 'fillForm' && !field;
    if (isTold) entry.result = clip(showResult(name, result), LONGEST_TEXT);
    return result;
  } catch (error) {
    const { code, message } = Failure.from(error);
    entry.error = { code, message: clip(message, LONGEST_TEXT) };
    entry.log = call.log.slice(-10).map((line) => clip(line, LONGEST_TEXT));
    entry.isInterrupted = canAsk && hasCode(error, 'unexpected alert open');
    throw error;
  } finally {
    entry.duration = trace.now() - entry.at;
    entry.url = tab && clip(tab.loading.url, LONGEST_TEXT);
    if (entry.result === entry.url) entry.result = undefined;
    trace.add(entry);
    if (tab && (isOnDocument || declared.acts || entry.error)) Object.assign(entry, await lookAt(tab, trace));
  }
}

/** Runs a command, and adds it to the session's trace if one is being made. */
export function observed<Result>(
  call: Call,
  name: CommandName,
  params: object,
  run: () => Promise<Result>,
): Promise<Result> {
  const trace = traces.get(call.session);
  return trace && !UNTRACED.has(name) ? traced(trace, call, name, { ...params }, run) : run();
}
