import { ApiObject } from '../api-object.ts';
import { browser } from '../browser.ts';
import { errorFrom, reportOf } from '../error-codes.ts';
import {
  EXITED,
  HEARTBEAT_MS,
  HEARTBEATS,
  MESSAGES,
  type Message,
  mapValues,
  type Packed,
  pack,
  ROOT,
  unpack,
  type WorkerStart,
} from './messages.ts';
import { Borrowed, Lent } from './references.ts';

function methodsOf(object: object): string[] {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === ApiObject.prototype) return [];
  return [...Object.getOwnPropertyNames(prototype).filter((name) => name !== 'constructor'), ...methodsOf(prototype)];
}

/** Runs the async API for a main thread that blocks on each call. It knows no method by name. */
export function serveMainThread({ vibiumPort: port, signals }: WorkerStart): void {
  const post = (message: Message): void => {
    port.postMessage(message);
    Atomics.add(signals, MESSAGES, 1);
    Atomics.notify(signals, MESSAGES);
  };
  const objects = new Lent<object>();
  const callbacks = new Borrowed<object>((target, times) => post({ type: 'release', target, times }));
  const waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  let calls = 0;

  const toMain = (value: unknown): Packed =>
    pack(value, (object) =>
      object instanceof ApiObject
        ? { object: objects.lend(object), methods: methodsOf(object), fields: mapValues({ ...object }, toMain) }
        : undefined,
    );
  const callbackFor = (target: number, source: string): object => {
    const callback = (...args: unknown[]): Promise<unknown> =>
      new Promise((resolve, reject) => {
        waiting.set(++calls, { resolve, reject });
        post({ type: 'call', id: calls, target, method: '', args: args.map(toMain) });
      });
    // A function may be meant for the page, and then only its source matters.
    return Object.assign(callback, { toString: () => source });
  };
  const fromMain = (packed: Packed): unknown =>
    unpack(packed, (reference) =>
      'object' in reference
        ? objects.get(reference.object)
        : callbacks.borrow(reference.callback, () => callbackFor(reference.callback, reference.source)),
    );

  port.on('message', async (message: Message) => {
    if (message.type === 'release') return objects.takeBack(message.target, message.times);
    const { id } = message;
    if (message.type !== 'call') {
      if (message.type === 'return') waiting.get(id)?.resolve(fromMain(message.value));
      else waiting.get(id)?.reject(Object.assign(errorFrom(message.report), { stack: message.stack }));
      return void waiting.delete(id);
    }
    try {
      const target = message.target === ROOT ? browser : Object(objects.get(message.target));
      post({ type: 'return', id, value: toMain(await target[message.method](...message.args.map(fromMain))) });
    } catch (error) {
      post({ type: 'throw', id, report: reportOf(error) });
    }
  });
  setInterval(() => Atomics.add(signals, HEARTBEATS, 1), HEARTBEAT_MS);
  process.on('exit', () => {
    Atomics.store(signals, EXITED, 1);
    Atomics.notify(signals, MESSAGES);
  });
}
