// Measures the binary's memory after a flood of messages and requests: bun test/network/flood.ts
import { startMcp } from '../support/mcp.ts';

const MESSAGES = 100_000;
const REQUESTS = 20_000;

// A third of the requests end well, a third are never read, and a third fail.
const server = Bun.serve({
  hostname: '127.0.0.1',
  port: 0,
  fetch: () =>
    new Response('x'.repeat(2000), { headers: { 'content-type': 'text/html', 'cache-control': 'no-store' } }),
});
const requests = (from) => `await Promise.all(Array.from({ length: 250 }, (_, i) =>
  fetch((i % 3 === 2 ? 'http://localhost:${server.port}' : '') + '/' + (${from} + i)).then((r) => i % 3 || r.text(), () => {}))); 0`;

const mcp = await startMcp(['--tools', 'network', '--timeout', '5m']);
async function report(when) {
  const started = performance.now();
  await mcp.ok('logs');
  await mcp.ok('requests');
  const ms = Math.round(performance.now() - started);
  const kilobytes = Number(await Bun.$`ps -o rss= -p ${mcp.pid}`.text());
  console.log(`${when}: ${Math.round(kilobytes / 1000)} MB, and logs and requests answer in ${ms} ms`);
}

await mcp.ok('navigate', { url: server.url.href });
await report('At the start');
for (let done = 0; done < MESSAGES; done += 10_000) {
  await mcp.ok('evaluate', { script: `for (let i = 0; i < 10000; i++) console.log('message', ${done} + i, { i })` });
}
await report(`After ${MESSAGES} messages`);
for (let done = 0; done < REQUESTS; done += 250) {
  await mcp.ok('evaluate', { script: requests(done) });
  if ((done + 250) % 5000 === 0) await report(`After ${done + 250} requests`);
}
await mcp.close();
await server.stop(true);
