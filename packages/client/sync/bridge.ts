import { MessageChannel, type MessagePort, receiveMessageOnPort, SHARE_ENV, Worker } from 'node:worker_threads';
import { type ErrorReport, errorFrom, reportOf } from '../error-codes.ts';
import { CLIENT_FILE } from '../home.ts';
import {
  EXITED,
  HEARTBEAT_MS,
  HEARTBEATS,
  MESSAGES,
  type Message,
  mapValues,
  type Packed,
  pack,
  unpack,
  type WorkerStart,
} from './messages.ts';
import { Borrowed, Lent } from './references.ts';

/** A worker that is silent for so many heartbeats is taken for dead. One that runs out of memory cannot say so. */
const MISSED_HEARTBEATS = 60;

type Answer = Extract<Message, { type: 'return' | 'throw' }>;
type Callback = (...args: unknown[]) => unknown;

/** The main thread's end of the sync API. A call blocks until the worker answers, and runs callbacks meanwhile. */
export class Bridge {
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #signals = new Int32Array(new SharedArrayBuffer(12));
  readonly #callbacks = new Lent<Callback>();
  readonly #objects = new Borrowed<object>((target, times) => this.#post({ type: 'release', target, times }));
  readonly #ids = new WeakMap<object, number>();
  /** Answers that came while a callback was making calls of its own. */
  readonly #answers = new Map<number, Answer>();
  /** What a callback threw last, so that the call that it fails can throw the very same. */
  #thrown: { error: unknown; message: string } | undefined;
  #calls = 0;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const workerData: WorkerStart = { vibiumPort: port2, signals: this.#signals };
    // The host's own flags, such as a loader or `--input-type`, are not meant for this file.
    const worker = new Worker(CLIENT_FILE, { workerData, transferList: [port2], env: SHARE_ENV, execArgv: [] });
    worker.on('error', () => {}).on('exit', () => Atomics.store(this.#signals, EXITED, 1));
    worker.unref();
    this.#worker = worker;
    this.#port = port1;
    // Events also come while the main thread is in no call.
    port1.on('message', (message: Message) => this.#receive(message)).unref();
  }

  get isDead(): boolean {
    return Atomics.load(this.#signals, EXITED) === 1;
  }

  call(target: number, method: string, args: unknown[]): unknown {
    const id = ++this.#calls;
    this.#thrown = undefined;
    try {
      this.#post({ type: 'call', id, target, method, args: args.map((arg) => this.#toWorker(arg)) });
    } catch (error) {
      const message = `An argument of ${method} cannot be passed to the sync API: ${reportOf(error).message}`;
      throw errorFrom({ error: 'invalid argument', message });
    }
    const answer = this.#answerTo(id);
    if (answer.type === 'return') return this.#fromWorker(answer.value);
    throw this.#errorFor(answer.report);
  }

  #errorFor(report: ErrorReport): unknown {
    return this.#thrown?.message === report.message ? this.#thrown.error : errorFrom(report);
  }

  #answerTo(id: number): Answer {
    let heartbeats = -1;
    let missed = 0;
    for (;;) {
      const answer = this.#answers.get(id);
      if (answer) {
        this.#answers.delete(id);
        return answer;
      }
      const seen = Atomics.load(this.#signals, MESSAGES);
      const received = receiveMessageOnPort(this.#port);
      if (received) this.#receive(received.message);
      else if (this.isDead || missed > MISSED_HEARTBEATS) {
        Atomics.store(this.#signals, EXITED, 1);
        void this.#worker.terminate();
        throw errorFrom(WORKER_DIED);
      } else if (Atomics.wait(this.#signals, MESSAGES, seen, HEARTBEAT_MS) === 'timed-out') {
        const now = Atomics.load(this.#signals, HEARTBEATS);
        missed = now === heartbeats ? missed + 1 : 0;
        heartbeats = now;
      }
    }
  }

  #post(message: Message): void {
    this.#port.postMessage(message);
  }

  #receive(message: Message): void {
    if (message.type === 'release') this.#callbacks.takeBack(message.target, message.times);
    else if (message.type !== 'call') this.#answers.set(message.id, message);
    else this.#runCallback(message);
  }

  #runCallback({ id, target, args }: Extract<Message, { type: 'call' }>): void {
    let value: unknown;
    try {
      value = this.#callbacks.get(target)?.(...args.map((arg) => this.#fromWorker(arg)));
    } catch (error) {
      const report = reportOf(error);
      this.#thrown = { error, message: report.message };
      this.#post({ type: 'throw', id, report, stack: Object(error).stack });
      return;
    }
    try {
      this.#post({ type: 'return', id, value: this.#toWorker(value) });
    } catch {
      // A short arrow function returns things by chance, such as a timer. A promise cannot be cloned either, and
      // could not settle while a call blocks this thread.
      this.#post({ type: 'return', id, value: { plain: undefined } });
    }
  }

  #toWorker(value: unknown): Packed {
    return pack(value, (part) => {
      if (typeof part === 'function')
        return { callback: this.#callbacks.lend(part as Callback), source: part.toString() };
      const object = this.#ids.get(part);
      return object === undefined ? undefined : { object };
    });
  }

  #fromWorker(packed: Packed): unknown {
    return unpack(packed, (reference) => {
      if (!('object' in reference)) return undefined;
      const { object: id, methods = [], fields = {} } = reference;
      const values = mapValues(fields, (field) => this.#fromWorker(field));
      return this.#objects.borrow(id, () => this.#twin(id, methods, values));
    });
  }

  #twin(id: number, methods: string[], fields: object): object {
    const twin = { ...fields };
    const define = (key: string | symbol, method: string): void => {
      // The closure holds the twin, so that a method taken off it keeps the worker's object alive.
      const value = (...args: unknown[]): unknown => this.call(this.#ids.get(twin) ?? id, method, args);
      Object.defineProperty(twin, key, { value, configurable: true, writable: true });
    };
    for (const method of methods) define(method, method);
    if (methods.includes('quit') && Symbol.dispose) define(Symbol.dispose, 'quit');
    this.#ids.set(twin, id);
    return twin;
  }
}

const WORKER_DIED: ErrorReport = {
  error: 'connection failed',
  message: 'The worker thread behind the sync API has died.',
};
