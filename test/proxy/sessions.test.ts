import { expect, test } from 'bun:test';
import { eventually } from '../support/clicker.ts';
import { connectBidi, startServe, useServe } from '../support/serve.ts';
import { startSite } from '../support/site.ts';

const site = startSite();
const server = await useServe();

test('a session may begin with session.new, after any number of wrong tries, and session.end ends it', async () => {
  using bidi = await connectBidi(`${server.url}/session`);
  expect((await bidi.ok('session.status')).ready).toBe(true);
  for (const capabilities of [
    5,
    { alwaysMatch: { acceptInsecureCerts: 'yes' } },
    { alwaysMatch: { unhandledPromptBehavior: 'shrug' } },
    { alwaysMatch: { browserName: 'chrome' }, firstMatch: [{ browserName: 'chrome' }] },
  ]) {
    expect((await bidi.send('session.new', { capabilities })).error).toBe('invalid argument');
  }
  const alwaysMatch = { acceptInsecureCerts: true, unhandledPromptBehavior: { default: 'ignore' } };
  expect((await bidi.ok('session.new', { capabilities: { alwaysMatch } })).capabilities).toMatchObject(alwaysMatch);
  expect((await bidi.ok('session.status')).ready).toBe(false);

  // Its dialogs are its own to answer.
  const context = await bidi.firstContext();
  await bidi.ok('session.subscribe', { events: ['browsingContext.userPromptOpened'] });
  const asked = bidi.ok('script.evaluate', { expression: 'prompt()', target: { context }, awaitPromise: false });
  await eventually(() => bidi.events('browsingContext.userPromptOpened').length);
  await bidi.ok('browsingContext.handleUserPrompt', { context, accept: true, userText: 'Ada' });
  expect((await asked).result.value).toBe('Ada');

  expect(await bidi.ok('session.end')).toEqual({});
  expect((await bidi.closed).code).toBe(1000);
});

test('each connection has a browser of its own, which outlives the others', async () => {
  using one = await connectBidi(server.url);
  using two = await connectBidi(server.url);
  const url = site.serve('<p>Page');
  await Promise.all([one, two].map((bidi) => bidi.ok('vibium:navigate', { url })));
  await one.ok('vibium:evaluate', { script: 'document.cookie = "who=one"' });
  await one.ok('browser.close');
  await one.closed;
  expect(await two.ok('vibium:evaluate', { script: 'document.cookie' })).toEqual({ value: '' });
});

test('a failed launch answers the first command with its cause, and the server lives on', async () => {
  await using broken = await startServe({ args: ['--headless', '--executable-path', '/no/such/browser'] });
  for (const _ of ['first', 'second']) {
    using bidi = await connectBidi(broken.url);
    expect(await bidi.send('browsingContext.getTree')).toMatchObject({
      error: 'session not created',
      message: expect.stringContaining('/no/such/browser'),
    });
    expect((await bidi.closed).code).toBe(1011);
  }
});
