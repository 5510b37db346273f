import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY } from '../support/clicker.ts';
import { startProgram } from '../support/serve.ts';

export const TOKEN = 'a-token-of-sound-length';
export const bearer = { Authorization: `Bearer ${TOKEN}` };

/** Starts a server on every address. Tests reach it through 127.0.0.1 alone. */
export async function startHosted(words, { env = {}, cwd = undefined, host = ['--host', '0.0.0.0'] } = {}) {
  const program = startProgram([BINARY, ...words, '--headless', '--port', '0', ...host], {
    cwd,
    env: { VIBIUM_TOKEN: TOKEN, ...env },
  });
  const [, port] = await program.says(/listening on \w+:\/\/[\w.]+:(\d+)/);
  const origin = `http://127.0.0.1:${port}`;
  const request = async (method, path, body?, headers = {}) => {
    const isPlain = body?.constructor === Object;
    const response = await fetch(origin + path, {
      method,
      body: isPlain ? JSON.stringify(body) : body,
      headers: { ...bearer, ...headers },
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  };
  return {
    ...program,
    origin,
    url: `ws://127.0.0.1:${port}`,
    request,
    sessions: async () => (await request('GET', '/health')).body.sessions,
    /** Begins a session at the plain HTTP door. */
    async begin() {
      const { id } = (await request('POST', '/v1/sessions')).body;
      return { id, post: (name, params?) => request('POST', `/v1/${name}`, params, { 'Vibium-Session': id }) };
    },
    async [Symbol.asyncDispose]() {
      program.child.kill('SIGINT');
      await program.child.exited;
    },
  };
}

/** The environment for a browser that never answers, in tests that only count sessions. */
export function silentBrowser(folder) {
  writeFileSync(join(folder, 'browser'), '#!/bin/sh\nexec sleep 100\n', { mode: 0o755 });
  return { VIBIUM_BROWSER_PATH: join(folder, 'browser') };
}

export const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
