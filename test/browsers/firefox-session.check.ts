import { expect, test } from 'bun:test';
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BrowserCrashedError, browser } from 'vibium';
import { firefoxPreferences, userScript } from '../../packages/clicker/browser/firefox/preferences.ts';
import { failureOf } from '../support/browser.ts';
import { eventually } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { usePlaces } from '../support/processes.ts';
import { connectBidi, startServe } from '../support/serve.ts';
import { startSite } from '../support/site.ts';

const LONG = 180_000;
/** Firefox starts most of its services once it has been idle for a while. */
const LISTENING_MS = 30_000;
const site = startSite();
const newPlace = usePlaces();

test(
  'Firefox asks for nothing but the page, and leaves nothing behind',
  async () => {
    const asked = new Set();
    using proxy = Bun.listen({
      hostname: '127.0.0.1',
      port: 0,
      socket: {
        data(socket, bytes) {
          asked.add(/^\w+ (?:http:\/\/)?([^/: ]+)/.exec(bytes)?.[1]);
          socket.end('HTTP/1.1 200 OK\r\nContent-Length: 2\r\nConnection: close\r\n\r\nok');
        },
      },
    });
    const place = newPlace();
    // Firefox itself is quieter under the variable that keeps tests on loopback. Here the proxy does that, with no name look-ups.
    const env = {
      ...place.env,
      MOZ_DISABLE_NONLOCAL_CONNECTIONS: undefined,
    };
    await using mcp = await startMcp(
      ['--browser', 'firefox', '--proxy', JSON.stringify({ server: `127.0.0.1:${proxy.port}` })],
      { env },
    );
    await mcp.ok('navigate', { url: 'http://page.test/' });
    await place.watch(mcp.pid);
    await Bun.sleep(LISTENING_MS);
    expect([...asked]).toEqual(['page.test']);
    await mcp.ok('quit');
    await place.expectNothing({ but: [mcp.pid] });
  },
  LONG,
);

test(
  'a raw client keeps its ids, and gets only the events that it asked for',
  async () => {
    await using server = await startServe({ args: ['--headless', '--browser', 'firefox'] });
    using client = await connectBidi(server.url);
    const insecure = await client.send('session.new', { capabilities: { alwaysMatch: { acceptInsecureCerts: true } } });
    expect(insecure.message).toContain('acceptInsecureCerts');
    expect((await client.ok('session.new', { capabilities: {} })).capabilities.browserName).toBe('firefox');
    const context = await client.firstContext();
    const { context: other } = await client.ok('browsingContext.create', { type: 'tab' });
    const go = (context) => client.ok('vibium:navigate', { context, url: site.serve('<p>Text') });
    const heard = () =>
      client.messages.filter(({ type }) => type === 'event').map(({ method, params }) => [method, params.context]);

    await go(context);
    const { subscription } = await client.ok('session.subscribe', {
      events: ['browsingContext.load'],
      contexts: [context],
    });
    await go(other);
    await go(context);
    await eventually(() => heard().length > 0);
    await client.ok('session.unsubscribe', { subscriptions: [subscription] });
    await go(context);
    expect(heard()).toEqual([['browsingContext.load', context]]);

    await client.ok('session.subscribe', { events: ['browsingContext'] });
    expect(client.events('browsingContext.contextCreated').map(({ context }) => context)).toEqual([context, other]);
    await client.ok('session.unsubscribe', { events: ['browsingContext'] });
    const count = heard().length;
    expect((await go(context)).status).toBe(200);
    expect(heard()).toHaveLength(count);
    const { realms } = await client.ok('script.getRealms', { context });
    expect(realms.map(({ sandbox }) => sandbox)).toEqual([undefined]);
  },
  LONG,
);

test(
  'a bare BiDi socket drives a running Firefox, frees it for the next, and refuses uploads',
  async () => {
    const { folder, env } = newPlace();
    writeFileSync(join(folder, 'user.js'), userScript(firefoxPreferences(true)));
    const firefox = spawn(
      'firefox-esr',
      ['--headless', '--no-remote', '--profile', folder, '--remote-debugging-port=0'],
      {
        detached: true,
        env: { ...process.env, ...env },
      },
    );
    let said = '';
    firefox.stderr.on('data', (text) => (said += text));
    let waiting;
    try {
      const [, origin] = await eventually(() => /listening on (ws:\S+)\s/.exec(said), LONG);
      const first = await browser.launch({ remote: `${origin}/session` });
      await first.go(site.serve('<input id=name><input id=file type=file>'));
      await first.find('#name').type('kept');
      expect(await failureOf(first.find('#file').setFiles(join(folder, 'user.js')))).toMatchObject({
        code: 'unsupported operation',
      });
      await first.quit();
      const second = await browser.launch({ remote: `${origin}/session` });
      expect(await second.find('#name').value()).toBe('kept');
      waiting = failureOf(second.find('#never'));
    } finally {
      process.kill(-firefox.pid, 'SIGKILL');
    }
    expect(await waiting).toBeInstanceOf(BrowserCrashedError);
  },
  LONG,
);
