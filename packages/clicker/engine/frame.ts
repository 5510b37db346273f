import type { Protocol } from 'chromium-bidi';
import type { Functions } from '#injected/functions.ts';
import type { Box, Key, Reply } from '#injected/types.ts';
import { Failure, messageOf } from '#protocol/failure.ts';
import { invalidSelector } from '#protocol/selector.ts';
import { SANDBOX } from '../browser/bidi.ts';
import type { Call } from './call.ts';
import type { Tab } from './tab.ts';

/** packages/injected/index.ts as one script, which the build puts here. */
declare const INJECTED_SOURCE: string;

type Name = keyof Functions;
type Answer<N extends Name> = Awaited<ReturnType<Functions[N]>>;

const INSTALLER = 'globalThis[Symbol.for("vibium:install")]';
/** Leaves our code in a document, unstarted. The text never varies, so a renderer compiles it only once. */
export const PRELOAD = `${INSTALLER} = (serial) => { ${INJECTED_SOURCE}; return globalThis[Symbol.for("vibium")]; };`;
const CALL = `return (globalThis[Symbol.for("vibium")] ?? ${INSTALLER}?.(serial))?.(name, args);`;
const CALLER = `(name, args, serial) => { ${CALL} }`;
const CALLER_WITH_SOURCE = `(name, args, serial) => { ${PRELOAD} ${CALL} }`;
/** Any call may be a document's first, which then makes its keys from this number. */
let calls = 0;

/** The document went away while it was being asked, as it does in a navigation. */
export class DocumentGone extends Failure {
  constructor(cause: unknown) {
    super('action failed', `The page navigated away in the middle of the call (${messageOf(cause)}).`);
  }
}

/** A page or a frame in it, and the way to call the injected code there. */
export class Frame {
  #isInstalled = false;
  #isStarted = false;

  constructor(
    readonly tab: Tab,
    readonly context: string,
    /** The `<iframe>` that holds it. */
    readonly owner?: { frame: Frame; key: Key },
  ) {}

  /** Spares the next call from finding out that the new document lacks our code. */
  documentChanged(): void {
    this.#isInstalled = this.tab.isPreloaded;
    this.#isStarted = false;
  }

  /** Makes sure that our code is running in the document, and so hears its events. */
  async start(call: Call): Promise<void> {
    if (!this.#isStarted || this.owner) await this.run(call, 'ping');
  }

  /** Waits for the browser to begin what this frame and those around it have asked for. */
  async whenBegun(call: Call): Promise<void> {
    await this.tab.whenBegun(call, this.tab.frames.get(this.context));
    await this.owner?.frame.whenBegun(call);
  }

  async #invoke(name: Name, args: unknown[]): Promise<Protocol.Script.RemoteValue> {
    for (let withSource = !this.#isInstalled; ; withSource = true) {
      this.#isInstalled = true;
      const outcome = await this.tab.session.bidi
        .send('script.callFunction', {
          functionDeclaration: withSource ? CALLER_WITH_SOURCE : CALLER,
          arguments: [name, JSON.stringify(args), `${++calls}`].map((value) => ({ type: 'string' as const, value })),
          target: { context: this.context, sandbox: SANDBOX },
          serializationOptions: { maxDomDepth: 0 },
          awaitPromise: true,
        })
        .catch((error: unknown) => {
          throw this.tab.lost ?? new DocumentGone(error);
        });
      if (outcome.type === 'exception') throw new Failure('unknown error', outcome.exceptionDetails.text);
      this.#isStarted = outcome.result.type !== 'undefined';
      if (this.#isStarted || withSource) return outcome.result;
    }
  }

  /** Calls a function of the injected code, with no deadline. */
  async send<N extends Name>(name: N, ...args: Parameters<Functions[N]>): Promise<Answer<N>> {
    return unwrap<Answer<N>>(await this.#invoke(name, args));
  }

  /** Calls a function of the injected code as a step of a call. */
  run<N extends Name>(call: Call, name: N, ...args: Parameters<Functions[N]>): Promise<Answer<N>> {
    return call.finish(this.send(name, ...args).catch((error: unknown) => Promise.reject(inWords(call, error))));
  }

  /** The handle by which standard BiDi knows a node. */
  async handleOf(call: Call, key: Key): Promise<Protocol.Script.SharedReference> {
    const node = await call.finish(this.#invoke('node', [key]));
    if (node.type === 'node' && node.sharedId) return { sharedId: node.sharedId };
    throw call.fail('stale element reference', 'the page removed it.');
  }

  /** The frame inside an `<iframe>`, if it has one. */
  async child(call: Call, key: Key): Promise<Frame | undefined> {
    const list = await call.finish(this.#invoke('windowOf', [key]));
    const window = list.type === 'array' ? list.value?.[0] : undefined;
    if (window?.type !== 'window') return undefined;
    // A link or a form elsewhere in the page may have sent this frame on its way.
    const loading = this.tab.frames.get(window.value.context);
    await this.tab.whenBegun(call, loading);
    if (loading?.pending) await this.tab.whenParsed(call, loading);
    const child = new Frame(this.tab, window.value.context, { frame: this, key });
    child.#isInstalled = true;
    return child;
  }

  /** A box of this frame's viewport, in the page's viewport. */
  async toPage(call: Call, box: Box): Promise<Box> {
    if (!this.owner) return box;
    const { frame, key } = this.owner;
    const corners = [box.x, box.x + box.width].flatMap((x) => [box.y, box.y + box.height].map((y) => ({ x, y })));
    const outer = await frame.run(call, 'outOfFrame', key, corners);
    const [xs, ys] = [outer.map(({ x }) => x), outer.map(({ y }) => y)];
    const [x, y] = [Math.min(...xs), Math.min(...ys)];
    return frame.toPage(call, { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y });
  }
}

function unwrap<Value>(remote: Protocol.Script.RemoteValue): Value {
  const reply: Reply = remote.type === 'string' ? JSON.parse(remote.value) : { value: undefined };
  if ('error' in reply) throw new PageFailure(reply.error.code, reply.error.message);
  return reply.value as Value;
}

/** The injected code gives only the reason, since it does not know what the call is for. */
class PageFailure extends Failure {}

function inWords(call: Call, error: unknown): unknown {
  if (!(error instanceof PageFailure)) return error;
  if (error.code === 'invalid selector') return invalidSelector(call.data.selector ?? '', error.message);
  return call.fail(error.code, error.message);
}

/** Runs a read again when a navigation takes its document away. */
export async function acrossNavigations<T>(call: Call, read: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof DocumentGone)) throw error;
      await afterDocumentGone(call);
    }
  }
}

/** Waits for news of the next document, which the browser may still be setting up. */
export async function afterDocumentGone(call: Call): Promise<void> {
  call.note('the page keeps navigating.');
  await call.tab.nextEvent(call, 20);
}
