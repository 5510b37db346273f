export const redirect =
  (location, status = 302) =>
  () =>
    new Response(null, { status, headers: { location } });

/** A route that answers only once `open` has been called. `asked` resolves at the first request. */
export function gate(answer: unknown = '') {
  const asked = Promise.withResolvers<void>();
  const opened = Promise.withResolvers<void>();
  const route = async () => {
    asked.resolve();
    await opened.promise;
    return answer;
  };
  return { route, asked: asked.promise, open: opened.resolve };
}

/** A route that takes its time, so that a client which does not wait for it is found out. */
export const slow = (answer) => () => Bun.sleep(300).then(() => (typeof answer === 'function' ? answer() : answer));

/** A route that sends the start of a body, and the rest when `rest` resolves. With no `rest` it never ends. */
export const partial =
  (start, rest = () => new Promise<string>(() => {}), headers = {}) =>
  () =>
    new Response(
      new ReadableStream({
        start(controller) {
          controller.enqueue(Buffer.from(start));
          rest().then(
            (end) => {
              controller.enqueue(Buffer.from(end));
              controller.close();
            },
            () => {},
          );
        },
      }),
      { headers: { 'content-type': 'text/html; charset=utf-8', ...headers } },
    );

export const attachment = (name, body) => () =>
  new Response(body, {
    headers: {
      'content-type': 'application/octet-stream',
      'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name)}`,
    },
  });

/** A loopback server that writes these bytes to each client, and hangs up. */
export function rawServer(bytes) {
  const server = Bun.listen({ hostname: '127.0.0.1', port: 0, socket: { data: (socket) => void socket.end(bytes) } });
  return { url: `http://127.0.0.1:${server.port}/`, [Symbol.dispose]: () => server.stop(true) };
}

/** The URL of a server that has just been closed. */
export function deadUrl() {
  using server = rawServer('');
  return server.url;
}
