import { afterAll, beforeAll, expect, test } from 'bun:test';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { run, useFolders } from '../support/clicker.ts';
import { STABLE, useMirrors } from './mirror.ts';

const newMirror = useMirrors();
const folder = useFolders()();
const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
const tunnels = [];

const proxy = createServer((client) => {
  client.once('data', (head) => {
    tunnels.push(String(head));
    const server = connect(Number(/:(\d+) /.exec(String(head))[1]), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(server).pipe(client);
    });
    for (const socket of [client, server]) socket.on('error', () => socket.destroy());
  });
});

beforeAll(async () => {
  const subject = ['-subj', '/CN=mirror', '-addext', 'subjectAltName=IP:127.0.0.1'];
  await run(['openssl', 'req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject]);
  await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));
});
afterAll(() => void proxy.close());

async function installWith(env) {
  tunnels.length = 0;
  const mirror = await newMirror({ tls: { key: readFileSync(key), cert: readFileSync(cert) } });
  const HTTPS_PROXY = `http://ann:secret@127.0.0.1:${proxy.address().port}`;
  return { mirror, ...(await mirror.install([], { HTTPS_PROXY, NODE_EXTRA_CA_CERTS: cert, ...env })) };
}

test('goes through HTTPS_PROXY, with its password', async () => {
  const { mirror, code } = await installWith({ NO_PROXY: 'other.test' });
  expect([code, mirror.versions()]).toEqual([0, [STABLE]]);
  expect(tunnels[0]).toStartWith(`CONNECT ${new URL(mirror.origin).host} `);
  expect(tunnels[0]).toContain(btoa('ann:secret'));
});

test.each(['other.test, 127.0.0.1', '*'])('goes directly with NO_PROXY=%s', async (NO_PROXY) => {
  const { mirror, code } = await installWith({ NO_PROXY });
  expect([code, mirror.versions(), tunnels]).toEqual([0, [STABLE], []]);
});

test('refuses a certificate that it does not trust, and names the proxy without its password', async () => {
  const { mirror, code, stderr } = await installWith({ NODE_EXTRA_CA_CERTS: undefined });
  expect([code, mirror.requests]).toEqual([1, []]);
  expect(stderr).toMatch(/certificate.*NODE_EXTRA_CA_CERTS/);
  expect(stderr).toContain(`the proxy http://127.0.0.1:${proxy.address().port}`);
  expect(stderr).not.toContain('secret');
});
