import { afterAll, beforeAll } from 'bun:test';
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SELENIUM_JAR } from '../../scripts/selenium.ts';
import { eventually, useFolders } from '../support/clicker.ts';

export const START_MS = 240_000;

/** Keeps a grid's browsers on loopback, as VIBIUM_CHROME_ARGS does for those that the binary starts. */
export const capabilities = {
  'goog:chromeOptions': {
    args: ['--no-sandbox', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'],
  },
};

function freePorts(count) {
  const listeners = Array.from({ length: count }, () =>
    Bun.listen({ hostname: '127.0.0.1', port: 0, socket: { data() {} } }),
  );
  const ports = listeners.map(({ port }) => port);
  for (const listener of listeners) listener.stop(true);
  return ports;
}

const NODE_SETTINGS = `
[node]
detect-drivers = false
selenium-manager = false
override-max-sessions = true
max-sessions = 2
[[node.driver-configuration]]
display-name = "chrome"
max-sessions = 2
webdriver-executable = ${JSON.stringify(Bun.which('chromedriver'))}
stereotype = '{"browserName": "chrome"}'
`;

/** A real Selenium Grid on loopback: a hub with so many nodes, or with none a standalone server. Each node has two slots. */
export function useGrid(nodeCount = 0) {
  const newFolder = useFolders();
  const [port, publish, subscribe, ...nodePorts] = freePorts(3 + nodeCount);
  const url = `http://127.0.0.1:${port}`;
  const servers = new Map();
  let output = '';

  const start = (role, port, ...args) => {
    const folder = newFolder();
    writeFileSync(join(folder, 'node.toml'), NODE_SETTINGS);
    const java = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData', `-Djava.io.tmpdir=${folder}`];
    const where = ['--host', '127.0.0.1', '--port', String(port), '--tracing', 'false'];
    const settings = role === 'hub' ? [] : ['--config', join(folder, 'node.toml')];
    const child = spawn('java', [...java, '-jar', SELENIUM_JAR, role, ...where, ...settings, ...args], {
      // A group of its own, so that a node can be ended with its drivers and browsers, as a machine would be.
      detached: true,
      env: { ...process.env, TMPDIR: folder, XDG_CONFIG_HOME: folder, SE_OFFLINE: 'true', SE_AVOID_STATS: 'true' },
    });
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    servers.set(`http://127.0.0.1:${port}`, child);
  };
  const kill = (address) => {
    const { pid } = servers.get(address);
    servers.delete(address);
    process.kill(-pid, 'SIGKILL');
  };
  const nodes = async () => (await (await fetch(`${url}/status`)).json()).value.nodes;

  beforeAll(async () => {
    const bus = [
      '--publish-events',
      `tcp://127.0.0.1:${publish}`,
      '--subscribe-events',
      `tcp://127.0.0.1:${subscribe}`,
    ];
    if (nodeCount === 0) start('standalone', port);
    else start('hub', port, ...bus);
    for (const each of nodePorts) start('node', each, ...bus, '--grid-url', url, '--register-period', '240');
    const isUp = async () => {
      await Bun.sleep(500);
      const up = (await nodes().catch(() => []))?.filter(({ availability }) => availability === 'UP');
      return up?.length === Math.max(nodeCount, 1);
    };
    await eventually(isUp, START_MS - 10_000).catch(() => {
      throw new Error(`The grid did not come up:\n${output}`);
    });
  }, START_MS);
  afterAll(() => [...servers.keys()].forEach(kill));

  return {
    url,
    kill,
    /** The running sessions, each with its node's address and the name that its script gave it. */
    sessions: async () =>
      (await nodes()).flatMap(({ uri, slots }) =>
        slots.flatMap(({ session }) => (session ? { node: uri, name: session.capabilities['se:name'] } : [])),
      ),
  };
}
