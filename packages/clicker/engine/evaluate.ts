import type { Protocol } from 'chromium-bidi';
import { Failure, hasCode, messageOf } from '#protocol/failure.ts';
import type { Json } from '#protocol/values.ts';
import type { Call } from './call.ts';
import { acrossNavigations, DocumentGone, type Frame } from './frame.ts';
import type { Handlers } from './handler.ts';
import { locate } from './locate.ts';
import { newsOfDeparture, unlessLeft, whenReadable } from './navigation/settle.ts';
import { asFunction } from './script.ts';

/** packages/injected/evaluator.ts as one script, which the build puts here. */
declare const EVALUATOR_SOURCE: string;

/** The browser's words for a document that was gone before the script could start. */
const NEVER_RAN = /cannot find context|context with (specified|given) id|uniqueContextId not found/i;

const SPINNING_MS = 1000;

type Reply = { value: Json } | { thrown: Json };

export interface Script {
  script: string;
  args?: Json[];
  /** The function's first argument. */
  node?: Protocol.Script.SharedReference;
  asTest?: boolean;
}

/** Runs a user's script in the page's own world. It goes in as source, since a strict CSP forbids `eval`. */
export async function runScript(frame: Frame, { script, args = [], node, asTest = false }: Script): Promise<Json> {
  const source = asFunction(script, args.length > 0 || node !== undefined);
  // In a literal, a plain `__proto__` key would set the prototype.
  const literal = JSON.stringify(args).replace(/(?<=[{,])"__proto__":/g, '["__proto__"]:');
  const evaluator = `((exported) => { ${EVALUATOR_SOURCE}; return exported.evaluate; })({})`;
  const invocation = (first: string): string => `${evaluator}(${source}, ${literal}, ${first}, ${asTest})`;
  const { bidi } = frame.tab.session;
  const how = { target: { context: frame.context }, awaitPromise: true, userActivation: !asTest };
  // The browser wraps a function in code of its own, whose variables would hide the page's.
  const running = node
    ? bidi.send('script.callFunction', {
        ...how,
        functionDeclaration: `function () { return ${invocation('this')}; }`,
        this: node,
      })
    : bidi.send('script.evaluate', { ...how, expression: invocation('null') });
  const outcome: Protocol.Script.EvaluateResult = await running.then(Object, (error: unknown) => {
    throw frame.tab.lost ?? new DocumentGone(error);
  });
  if (outcome.type === 'exception') throw new Failure('javascript error', outcome.exceptionDetails.text);
  const reply: Reply = outcome.result.type === 'string' ? JSON.parse(outcome.result.value) : { value: null };
  if ('thrown' in reply) throw new Failure('javascript error', `The script threw ${JSON.stringify(reply.thrown)}`);
  return reply.value;
}

/** A script that never yields would keep its page from answering any later call. */
async function stopIfSpinning({ tab, session }: Call, frame: Frame): Promise<void> {
  if (tab.obstacle()) return;
  const answered = frame.send('location').then(
    () => true,
    () => true,
  );
  if (await Promise.race([answered, Bun.sleep(SPINNING_MS)])) return;
  session.browser.extras.stopScript(frame.context).catch(() => {});
}

/** The next call must not read a page that the script has told to leave. */
async function catchUp(call: Call, frame: Frame, hasLeft: () => boolean): Promise<void> {
  await frame.whenBegun(call).catch(() => {});
  if (!call.session.browser.navigationLagMs || hasLeft()) return;
  const isLeaving = await unlessLeft(call, frame.run(call, 'setsOut'), hasLeft).catch(() => false);
  if (isLeaving) await newsOfDeparture(call, hasLeft).catch(() => {});
}

/** A script may have had its effect by the time its document goes, so it runs again only if it never began. */
async function runOnce(call: Call, frame: Frame, script: Script): Promise<Json> {
  call.note('it is still running.');
  call.sent = true;
  try {
    const starts = (): number | undefined => call.tab.frames.get(frame.context)?.starts;
    const before = starts();
    // The page notes its departures only once our code is in it.
    if (call.session.browser.navigationLagMs) frame.send('nextTask').catch(() => {});
    const value = await call.finish(runScript(frame, script));
    await catchUp(call, frame, () => starts() !== before);
    return value;
  } catch (error) {
    if (hasCode(error, 'timeout')) await stopIfSpinning(call, frame);
    if (!(error instanceof DocumentGone)) throw error;
    call.sent = !NEVER_RAN.test(messageOf(error));
    throw call.sent ? call.fail('javascript error', 'the page navigated away while it ran.') : error;
  }
}

export const evaluation = {
  evaluate: async ({ selector, script, args }, call) => {
    if (selector !== undefined) {
      return locate(call, { selector, probe: 'key', argument: null }, async (key, frame) => ({
        value: await runOnce(call, frame, { script, args, node: await frame.handleOf(call, key) }),
      }));
    }
    return acrossNavigations(call, async () => {
      await whenReadable(call);
      return { value: await runOnce(call, call.tab.top, { script, args }) };
    });
  },
} satisfies Partial<Handlers>;
