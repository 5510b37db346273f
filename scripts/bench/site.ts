import { readdirSync } from 'node:fs';
import { join } from 'node:path';

export const FIELDS = ['first', 'last', 'email', 'street', 'city', 'zip'];

const ROWS = Array.from(
  { length: 40 },
  (_, row) => `<tr><td>Item ${row}<td>${row * 3} left<td><a href="#${row}">Edit</a>`,
);

const PAGES: Record<string, (url: URL) => string> = {
  '/list': (url) => `<title>List${url.search}</title><h1>Stock</h1><input id="field" aria-label="Note">
    <button id="add" onclick="count.textContent = 'Count: ' + ++window.clicks">Add one</button>
    <p id="count">Count: 0</p><div id="slot"></div><table>${ROWS.join('')}</table>
    <script>
      window.clicks = window.keys = 0;
      field.onkeydown = (event) => { keys += event.isTrusted };
      window.later = (id, ms) => setTimeout(() => { slot.innerHTML = '<p id="' + id + '">Late</p>'; window.cameAt = Date.now() }, ms);
    </script>`,
  '/form':
    () => `<form action="/sent">${FIELDS.map((name) => `<p><label>${name} <input id="${name}" name="${name}"></label>`).join('')}
    <p><label><input type="checkbox" id="agree" name="agree"> Agree</label> <button id="send">Send</button></form>`,
  '/sent': (url) => `<p id="result">${Bun.escapeHTML([...url.searchParams.values()].join(' '))}</p>`,
};

/** Serves the benchmark's own pages, and the HTML files of a folder under `/pages/`. */
export function startSite(folder: string | undefined): { origin: string; pages: string[]; stop(): void } {
  const names = folder ? readdirSync(folder).filter((name) => name.endsWith('.html')) : [];
  const server = Bun.serve({
    hostname: '127.0.0.1',
    port: 0,
    fetch(request) {
      const url = new URL(request.url);
      const name = names.find((file) => url.pathname === `/pages/${encodeURIComponent(file)}`);
      const own = PAGES[url.pathname]?.(url);
      const body = name ? Bun.file(join(folder ?? '', name)) : own && `<!doctype html>${own}`;
      return new Response(body, { status: body ? 200 : 404, headers: { 'content-type': 'text/html; charset=utf-8' } });
    },
  });
  const origin = `http://localhost:${server.port}`;
  const pages =
    names.length > 0 ? names.map((name) => `${origin}/pages/${encodeURIComponent(name)}`) : [`${origin}/list`];
  return { origin, pages, stop: () => void server.stop(true) };
}
