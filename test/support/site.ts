import { afterAll } from 'bun:test';

/** A local web server for one test file. It serves the pages that tests give it, and notes every request. */
export function startSite() {
  const routes = new Map();
  const requests = [];
  let count = 0;
  const server = Bun.serve({
    hostname: '127.0.0.1',
    port: 0,
    idleTimeout: 0,
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      const { method, headers } = request;
      requests.push({ method, path: pathname, search, headers, body: await request.clone().text() });
      const route = routes.get(pathname);
      if (route === undefined) return new Response('Not found', { status: 404 });
      const answer = typeof route === 'function' ? await route(request) : route;
      return typeof answer === 'string' ? html(answer) : answer;
    },
  });
  afterAll(() => void server.stop(true));
  const origin = `http://localhost:${server.port}`;
  /** The same server as another site, whose frames get a process of their own. */
  const otherOrigin = `http://127.0.0.1:${server.port}`;

  /** Serves HTML, or what a function of the request returns, and gives the URL. */
  const serve = (route, path = `/page-${++count}`) => {
    routes.set(path, route);
    return origin + path;
  };
  return {
    origin,
    otherOrigin,
    port: server.port,
    requests,
    serve,
    serveElsewhere: (route, path?) => serve(route, path).replace(origin, otherOrigin),
    requestsFor: (url) => requests.filter(({ path }) => path === new URL(url, origin).pathname),
  };
}

export function html(body, { headers = {}, status = 200 } = {}) {
  const text = /^<!doctype/i.test(body) ? body : `<!doctype html>${body}`;
  return new Response(text, { status, headers: { 'content-type': 'text/html; charset=utf-8', ...headers } });
}

/** A route that never answers. */
export const never = () => new Promise(() => {});
