import { afterAll } from 'bun:test';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { join } from 'node:path';
import { PLATFORM } from '../../packages/clicker/browser/installed/cache.ts';
import { clicker, useFolders } from '../support/clicker.ts';
import { zipOf } from './zip.ts';

export { PLATFORM };
export const [OLD, STABLE, BETA] = ['99.0.4844.51', '152.0.7977.54', '153.0.8010.5'];
export const CHANNELS = 'last-known-good-versions-with-downloads.json';
export const TOP = `chrome-${PLATFORM}`;
export const CHROME_ZIP = `${TOP}.zip`;
export const PAYLOAD = randomBytes(400_000);

const APP = 'Google Chrome for Testing';
export const programOf = (product) =>
  process.platform === 'darwin' && product === 'chrome' ? `${APP}.app/Contents/MacOS/${APP}` : product;

/** A zip in the real layout, whose program is a shell script. */
export function productZip(product, version, { script = `echo "${APP} ${version}"`, extra = [] } = {}) {
  const top = `${product}-${PLATFORM}`;
  return zipOf([
    { name: `${top}/` },
    { name: `${top}/${programOf(product)}`, data: `#!/bin/sh\n${script}\n`, mode: 0o755, deflate: true },
    { name: `${top}/resources.pak`, data: PAYLOAD },
    { name: `${top}/deb.deps`, data: 'libnss3 (>= 2:3.35)\nlibgtk-3-0 (>= 3.9.10) | libgtk-4-1\n', deflate: true },
    ...extra,
  ]);
}

/** A release as the manifests list it. Its URLs are the mirror's own, under a path that the mirror does not serve. */
function release(origin, version, platforms) {
  const downloads = ['chrome', 'chromedriver', 'chrome-headless-shell'].map((product) => [
    product,
    platforms.map((platform) => ({
      platform,
      url: `${origin}/public/${version}/${platform}/${product}-${platform}.zip`,
    })),
  ]);
  return { version, revision: '1669021', downloads: Object.fromEntries(downloads) };
}

/** Answers as a file server does, ranges included. With `upTo` it sends only that many bytes, and then nothing. */
export function sendFile(request, response, body, upTo?) {
  const start = Number(/^bytes=(\d+)-$/.exec(request.headers.range ?? '')?.[1] ?? 0);
  if (start >= body.length) return response.writeHead(416, { 'content-range': `bytes */${body.length}` }).end();
  const range = start > 0 && { 'content-range': `bytes ${start}-${body.length - 1}/${body.length}` };
  response.writeHead(range ? 206 : 200, { 'content-length': body.length - start, etag: '"one"', ...range });
  return upTo ? response.write(body.subarray(start, start + upTo)) : response.end(body.subarray(start));
}

/** Gives a function that makes an empty cache with a mirror of its own. */
export function useMirrors() {
  const newFolder = useFolders();
  const stops = [];
  afterAll(() => {
    for (const stop of stops) stop();
  });

  return async ({ stablePlatforms = ['win32', PLATFORM], tls = undefined } = {}) => {
    const requests = [];
    /** By file name: a body to send, or a function that answers in place of the mirror. */
    const overrides = new Map();
    const usualBody = (path) => {
      const channels = {
        Stable: { channel: 'Stable', ...release(origin, STABLE, stablePlatforms) },
        Beta: { channel: 'Beta', ...release(origin, BETA, [PLATFORM]) },
      };
      const timestamp = '2026-08-21T19:14:06.144Z';
      if (path === `/cft/${CHANNELS}`) return JSON.stringify({ timestamp, channels });
      if (path === '/cft/known-good-versions-with-downloads.json')
        return JSON.stringify({
          timestamp,
          versions: [OLD, STABLE, BETA].map((one) => release(origin, one, [PLATFORM])),
        });
      const [, version, product] = new RegExp(`^/cft/([\\d.]+)/${PLATFORM}/(.+)-${PLATFORM}\\.zip$`).exec(path) ?? [];
      return product && productZip(product, version);
    };
    const answer = (request, response) => {
      const name = request.url.split('/').at(-1);
      const earlier = requests.filter((one) => one.name === name).length;
      requests.push({ name, path: request.url, headers: request.headers });
      const body = overrides.get(name) ?? usualBody(request.url);
      if (typeof body === 'function') body(request, response, Buffer.from(usualBody(request.url)), earlier);
      else if (body) sendFile(request, response, Buffer.from(body));
      else response.writeHead(404).end();
    };
    const server = tls ? createSecureServer(tls, answer) : createServer(answer);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const origin = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
    const stop = () => {
      server.close();
      server.closeAllConnections();
    };
    stops.push(stop);

    const folder = newFolder();
    const cache = join(folder, 'the caché');
    const root = join(cache, 'chrome-for-testing');
    const proxies = ['http_proxy', 'https_proxy', 'no_proxy', 'all_proxy'].flatMap((name) => [
      name,
      name.toUpperCase(),
    ]);
    const env = {
      ...Object.fromEntries(proxies.map((name) => [name, undefined])),
      VIBIUM_CACHE_DIR: cache,
      VIBIUM_DOWNLOAD_BASE_URL: `${origin}/cft/`,
      VIBIUM_SKIP_BROWSER_DOWNLOAD: '',
      VIBIUM_BROWSER_PATH: '',
    };
    return {
      origin,
      folder,
      cache,
      root,
      env,
      overrides,
      requests,
      stop,
      requestsFor: (name) => requests.filter((one) => one.name === name),
      pathOf: (product, version = STABLE) => join(root, version, `${product}-${PLATFORM}`, programOf(product)),
      payload: join(root, STABLE, TOP, 'resources.pak'),
      versions: () =>
        existsSync(root)
          ? readdirSync(root)
              .filter((name) => !name.startsWith('.'))
              .sort()
          : [],
      install: (args = [], more = {}) => clicker(['install', ...args], { env: { ...env, ...more } }),
    };
  };
}

/** A script that starts the browser with which the other tests run. */
export async function realBrowserScript() {
  const { browser } = JSON.parse((await clicker(['paths', '--json'])).stdout);
  return `PATH='${process.env.PATH}' exec '${browser}' "$@"`;
}
