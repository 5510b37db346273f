import { afterAll } from 'bun:test';
import { BINARY, eventually } from './clicker.ts';

/** Starts a program, and gives it with what it has written so far. Disposing of it ends it. */
export function startProgram(command, { env = {}, cwd = undefined, detached = false } = {}) {
  const child = Bun.spawn(command, { cwd, detached, env: { ...process.env, ...env }, stdin: 'pipe', stderr: 'pipe' });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    void (async () => {
      for await (const text of child[name].pipeThrough(new TextDecoderStream())) output[name] += text;
    })();
  }
  return {
    child,
    output,
    /** Resolves with the match, once stdout has one. */
    says: (pattern) =>
      eventually(() => pattern.exec(output.stdout), 50_000).catch(() => {
        throw new Error(`It never said ${pattern}:\n${output.stdout}\n${output.stderr}`);
      }),
    async [Symbol.asyncDispose]() {
      child.kill();
      await child.exited;
    },
  };
}

/** Starts `clicker serve` on a free port. */
export async function startServe({ args = ['--headless'], env = {} } = {}) {
  const program = startProgram([BINARY, 'serve', '--port', '0', ...args], { env });
  const [, port] = await program.says(/^Server listening on ws:\/\/localhost:(\d+)\n/);
  return { ...program, port: Number(port), url: `ws://127.0.0.1:${port}` };
}

/** One server for a test file. */
export async function useServe(options?) {
  const server = await startServe(options);
  afterAll(() => server[Symbol.asyncDispose]());
  return server;
}

/** A bare BiDi client that keeps every message. */
export async function connectBidi(url, headers = {}) {
  const socket = new WebSocket(url, { headers });
  const messages = [];
  const waiting = new Map();
  const closed = new Promise((resolve) => socket.addEventListener('close', resolve));
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    messages.push(message);
    waiting.get(message.id)?.(message);
  };
  await new Promise((resolve, reject) => Object.assign(socket, { onopen: resolve, onerror: reject }));
  let lastId = 0;

  /** Sends anything, and resolves with the next message that has the id. */
  const exchange = (data, id) =>
    new Promise((resolve, reject) => {
      waiting.set(id, resolve);
      void closed.then(({ code }) => reject(new Error(`Closed with ${code} before the answer to ${id}`)));
      socket.send(data);
    });
  const send = (method, params = {}, { id = ++lastId, ...more } = {}) =>
    exchange(JSON.stringify({ id, method, params, ...more }), id);
  const ok = async (method, params?) => {
    const answer = await send(method, params);
    if (answer.type !== 'success') throw new Error(`${method} failed: ${answer.message}`);
    return answer.result;
  };
  return {
    socket,
    messages,
    closed,
    exchange,
    send,
    ok,
    events: (method) => messages.filter((message) => message.method === method).map(({ params }) => params),
    firstContext: async () => (await ok('browsingContext.getTree')).contexts[0].context,
    [Symbol.dispose]: () => socket.close(),
  };
}

/** A port that was free a moment ago. */
export function freePort() {
  using listener = Bun.listen({ hostname: '127.0.0.1', port: 0, socket: { data() {} } });
  return listener.port;
}
