import { expect, test } from 'bun:test';
import { join } from 'node:path';
import { version } from '../../package.json';
import { eventually, ROOT, run } from '../support/clicker.ts';

const bin = (name) => ['node', join(ROOT, 'dist/bin', name)];

test.each(['clicker', 'vibium'])('%s passes on its arguments, the output and the exit code', async (name) => {
  expect(await run([...bin(name), '--version'])).toEqual({ stdout: `Clicker v${version}\n`, stderr: '', code: 0 });
  const wrong = await run([...bin(name), 'install', '--no such $flag']);
  expect(wrong).toMatchObject({ stdout: '', stderr: expect.stringContaining('--no such $flag'), code: 2 });
});

test('vibium answers what is piped in, and ends with its input', async () => {
  const { stdout, code } = await run(bin('vibium'), { stdin: '{"jsonrpc":"2.0","id":7,"method":"ping"}\n' });
  expect({ answer: JSON.parse(stdout), code }).toEqual({ answer: { jsonrpc: '2.0', id: 7, result: {} }, code: 0 });
});

test('BUN_BE_BUN does not turn the bin into Bun', async () => {
  const { stdout } = await run([...bin('clicker'), '--version'], { env: { BUN_BE_BUN: '1' } });
  expect(stdout).toBe(`Clicker v${version}\n`);
});

/** The processes that have not ended, as [pid, parent]. */
async function processes() {
  const { stdout } = await run(['ps', '-A', '-o', 'pid=,ppid=,stat=']);
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/));
  return rows.filter(([, , state]) => state && !state.startsWith('Z')).map(([pid, parent]) => [+pid, +parent]);
}

function descendants(all, root) {
  return all.flatMap(([pid, parent]) => (parent === root ? [pid, ...descendants(all, pid)] : []));
}

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGKILL', null],
])('after %s to the bin, neither the binary nor its browser is left', async (signal, code) => {
  // Unlike the MCP server, this one does not end with its stdin.
  const child = Bun.spawn([...bin('clicker'), 'serve', '--port', '0', '--headless'], { stderr: 'ignore' });
  const { value } = await child.stdout.getReader().read();
  const socket = new WebSocket(/ws:\S+/.exec(Buffer.from(value).toString())[0]);
  socket.onopen = () => socket.send('{"id":1,"method":"vibium:hello","params":{}}');
  await new Promise((resolve) => socket.addEventListener('message', resolve));
  const started = descendants(await processes(), child.pid);
  expect(started.length).toBeGreaterThan(2);

  child.kill(signal);
  await child.exited;
  expect(child.exitCode).toBe(code);
  await eventually(async () => !(await processes()).some(([pid]) => started.includes(pid)));
});
