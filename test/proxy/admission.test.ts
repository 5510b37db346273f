import { describe, expect, test } from 'bun:test';
import { existsSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { BINARY, clicker, eventually, useFolders } from '../support/clicker.ts';
import { freePort, startProgram, startServe, useServe } from '../support/serve.ts';

const newFolder = useFolders();

/** A stand-in for the browser, which only notes that it was started. */
function tripwire() {
  const path = join(newFolder(), 'browser');
  writeFileSync(path, '#!/bin/sh\ntouch "$0.started"\n', { mode: 0o755 });
  return { env: { VIBIUM_BROWSER_PATH: path }, wasStarted: () => existsSync(`${path}.started`) };
}

/** The HTTP status with which a server answers a WebSocket handshake. */
function statusOf({ port }, headers = {}, { path = '/', address = '127.0.0.1' } = {}) {
  const all = {
    Host: `localhost:${port}`,
    Connection: 'Upgrade',
    Upgrade: 'websocket',
    'Sec-WebSocket-Version': '13',
    'Sec-WebSocket-Key': Buffer.alloc(16).toString('base64'),
    ...headers,
  };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return new Promise((resolve, reject) => {
    const socket = connect(port, address, () => socket.write(`GET ${path} HTTP/1.1\r\n${lines.join('')}\r\n`));
    socket.on('error', reject).once('data', (data) => {
      resolve(Number(data.toString().split(' ')[1]));
      socket.end();
    });
  });
}

const guarded = tripwire();
const refusing = await useServe({ env: { ...guarded.env, VIBIUM_TOKEN: 'sesame' } });
const open = await useServe({ env: tripwire().env });
const bearer = { Authorization: 'Bearer sesame' };

describe('refused before any browser starts', () => {
  test.each([
    ['Origin', 'https://example.test'],
    ['Origin', 'null'],
    ['Origin', ''],
    ['Origin', 'http://localhost:3000'],
    ['Origin', `http://localhost.example.test:${refusing.port}`],
    ['Host', `example.test:${refusing.port}`],
    ['Host', `localhost.example.test:${refusing.port}`],
    ['Host', `127.0.0.1.example.test:${refusing.port}`],
  ])('a foreign %s, even with the token (%#)', async (name, value) => {
    expect(await statusOf(refusing, { ...bearer, [name]: value })).toBe(403);
    expect(guarded.wasStarted()).toBe(false);
  });

  test('a missing or wrong token', async () => {
    expect(await statusOf(refusing)).toBe(401);
    expect(await statusOf(refusing, { Authorization: 'Bearer sesam' })).toBe(401);
    expect(await statusOf(refusing, {}, { path: '/?token=' })).toBe(401);
    expect(guarded.wasStarted()).toBe(false);
  });

  test('another path, or plain HTTP', async () => {
    expect(await statusOf(refusing, bearer, { path: '/json/version' })).toBe(404);
    const response = await fetch(`http://127.0.0.1:${refusing.port}/`, { headers: bearer });
    expect([response.status, await response.text()]).toEqual([426, expect.stringContaining('WebSocket')]);
    expect(guarded.wasStarted()).toBe(false);
  });
});

test('the token is taken from the header or the query, and then a browser starts', async () => {
  const { env, wasStarted } = tripwire();
  await using server = await startServe({ env: { ...env, VIBIUM_TOKEN: 'sesame' } });
  expect(await statusOf(server, bearer)).toBe(101);
  const socket = new WebSocket(`${server.url}/session?token=sesame`);
  expect(await eventually(wasStarted)).toBe(true);
  socket.close();
  expect(server.output.stderr).not.toContain('sesame');
});

test('the origin that some WebSocket libraries send, the server’s own, is let in', async () => {
  expect(await statusOf(open, { Origin: `http://localhost:${open.port}` })).toBe(101);
});

test('it listens on each loopback address that the machine has', async () => {
  const has = (address) => Object.values(networkInterfaces()).some((all) => all.some((one) => one.address === address));
  for (const [address, host] of [
    ['127.0.0.1', '127.0.0.1'],
    ['::1', '[::1]'],
  ].filter(([address]) => has(address))) {
    expect(await statusOf(open, { Host: `${host}:${open.port}` }, { address })).toBe(101);
  }
});

test('--port names the port, and stdout has that one line', async () => {
  const port = freePort();
  await using server = startProgram([BINARY, 'serve', '--port', `${port}`]);
  await server.says(/\n/);
  expect(server.output.stdout).toBe(`Server listening on ws://localhost:${port}\n`);
});

test('the default port is 9515', async () => {
  await using server = startProgram([BINARY, 'serve']);
  // Whether or not something else holds the port, the answer names it.
  expect(await eventually(() => server.output.stdout || server.output.stderr)).toMatch(/(localhost:|port )9515\b/);
});

test('a port in use is a failure that names the way out, and a wrong one is wrong usage', async () => {
  const { code, stdout, stderr } = await clicker(['serve', '--port', `${open.port}`]);
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toContain(`port ${open.port}: it is in use. Choose another with --port`);
  expect((await clicker(['serve', '--port', '65536'])).code).toBe(2);
});
