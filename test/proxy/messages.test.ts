import { afterAll, describe, expect, test } from 'bun:test';
import { eventually } from '../support/clicker.ts';
import { connectBidi, useServe } from '../support/serve.ts';
import { startSite } from '../support/site.ts';

const site = startSite();
const server = await useServe();
const bidi = await connectBidi(server.url);
const context = await bidi.firstContext();
afterAll(() => bidi.socket.close());

const evaluate = (expression, more?) =>
  bidi.send('script.evaluate', { expression, target: { context }, awaitPromise: true }, more);
const expectAlive = async () => expect((await evaluate('6 * 7')).result.result.value).toBe(42);
const go = (html) => bidi.ok('vibium:navigate', { context, url: site.serve(html) });

describe('a bad message gets a BiDi error, and the connection lives on', () => {
  test.each([
    ['{"id":1,', null, 'invalid argument', 'not JSON'],
    ['', null, 'invalid argument', 'not JSON'],
    ['[]', null, 'invalid argument', 'an object'],
    ['{"method":"session.status"}', null, 'invalid argument', 'id'],
    ['{"id":-1,"method":"session.status"}', null, 'invalid argument', 'id'],
    ['{"id":900}', 900, 'invalid argument', 'method'],
    ['{"id":900,"method":"session.status","params":[]}', 900, 'invalid argument', 'params'],
    ['{"id":900,"method":"no.such","params":{}}', 900, 'unknown command', 'no.such'],
    ['{"id":900,"method":"vibium:nothing"}', 900, 'unknown command', 'vibium:nothing'],
    ['{"id":900,"method":"vibium:constructor"}', 900, 'unknown command', 'vibium:constructor'],
    ['{"id":900,"method":"vibium:find","params":{}}', 900, 'invalid argument', 'selector is missing'],
    ['{"id":900,"method":"vibium:url","params":{"tab":1}}', 900, 'invalid argument', 'there is no tab'],
    ['{"id":900,"method":"vibium:url","params":{"context":"x"}}', 900, 'no such frame', '"x"'],
    ['{"id":900,"method":"browsingContext.navigate","params":{}}', 900, 'invalid argument', 'context'],
    ['{"id":900,"method":"session.subscribe","params":{"events":5}}', 900, 'invalid argument', 'events'],
    ['{"id":900,"method":"session.new","params":{}}', 900, 'session not created', 'already'],
  ])('%s', async (text, id, error, words) => {
    const message = expect.stringContaining(words);
    expect(await bidi.exchange(text, id)).toMatchObject({ type: 'error', id, error, message });
    await expectAlive();
  });

  test('bytes that are not text', async () => {
    expect(await bidi.exchange(new Uint8Array([0xff, 0, 0xfe]), null)).toMatchObject({ error: 'invalid argument' });
    await expectAlive();
  });
});

test('find, type and click act on the page, and an error carries its selector', async () => {
  await go('<input><button onclick="document.title = document.querySelector(`input`).value">Save</button>');
  expect(await bidi.ok('vibium:find', { context, selector: 'button', timeout: 20_000 })).toMatchObject({
    tag: 'button',
    text: 'Save',
    box: { x: expect.any(Number), y: expect.any(Number), width: expect.any(Number), height: expect.any(Number) },
  });
  await bidi.ok('vibium:type', { context, selector: 'input', text: 'Ada' });
  await bidi.ok('vibium:click', { context, selector: 'button' });
  expect((await evaluate('document.title')).result.result.value).toBe('Ada');
  expect(await bidi.send('vibium:find', { selector: '#none', timeout: 200 })).toMatchObject({
    type: 'error',
    data: { selector: '#none' },
  });
});

test('a command that waits holds up no other', async () => {
  await go('<body>');
  const found = bidi.ok('vibium:find', { selector: '#late' });
  const raw = evaluate('new Promise((resolve) => { window.release = resolve })');
  const answers = await Promise.all(Array.from({ length: 200 }, (_, n) => evaluate(`${n} * 2`)));
  expect(answers.map(({ result }) => result.result.value)).toEqual(answers.map((_, n) => n * 2));
  await evaluate('document.body.innerHTML = "<p id=late>Here</p>"; release("free")');
  expect((await found).text).toBe('Here');
  expect((await raw).result.result.value).toBe('free');
});

test('raw ids come back as they were sent, with the client’s own channel', async () => {
  for (const id of [0, 1, Number.MAX_SAFE_INTEGER]) expect((await evaluate('1', { id })).type).toBe('success');
  expect((await evaluate('1', { 'goog:channel': 'mine' }))['goog:channel']).toBe('mine');
  expect(Object.keys(await evaluate('1')).sort()).toEqual(['id', 'result', 'type']);
  expect((await evaluate('1', { 'goog:channel': 'vibium:engine' })).type).toBe('success');
});

test('with no subscription, a client gets its answers and nothing else', async () => {
  bidi.messages.length = 0;
  await go('<button onclick="console.log(1); alert(2)">Go</button><iframe srcdoc="<p>In"></iframe>');
  await bidi.ok('vibium:click', { selector: 'button' });
  await bidi.ok('vibium:find', { selector: 'iframe >> p' });
  await expectAlive();
  expect(bidi.messages.map(({ type }) => type)).toEqual(['success', 'success', 'success', 'success']);
});

test('a client gets the events that it subscribed to once each, and its unsubscribing leaves the engine’s', async () => {
  const events = ['browsingContext.load'];
  await bidi.ok('session.subscribe', { events });
  bidi.messages.length = 0;
  const { url } = await go('<script>console.log(1)</script>');
  await bidi.ok('session.unsubscribe', { events });
  expect((await go('<title>After</title>')).title).toBe('After');
  expect(bidi.messages.filter(({ type }) => type === 'event')).toEqual([
    { type: 'event', method: events[0], params: expect.objectContaining({ context, url }) },
  ]);
});

test('a new subscriber hears once of the contexts that exist, as BiDi says', async () => {
  await go('<iframe srcdoc="<p>In"></iframe>');
  const events = ['browsingContext.contextCreated'];
  for (const _ of ['first', 'after unsubscribing']) {
    bidi.messages.length = 0;
    const first = await bidi.ok('session.subscribe', { events });
    const second = await bidi.ok('session.subscribe', { events, contexts: [context] });
    expect(bidi.events(events[0])).toMatchObject([
      { context, parent: null, children: null },
      { parent: context, url: 'about:srcdoc' },
    ]);
    await bidi.ok('session.unsubscribe', { subscriptions: [first.subscription, second.subscription] });
  }
});

test.each([[['script.realmDestroyed']], [['script']]])('the engine’s realms are hidden from %j', async (events) => {
  await go('<p>One');
  await bidi.ok('vibium:find', { selector: 'p' });
  const { realms } = await bidi.ok('script.getRealms');
  expect(realms.map(({ sandbox }) => sandbox)).toEqual([undefined]);
  bidi.messages.length = 0;
  const { subscription } = await bidi.ok('session.subscribe', { events });
  await go('<p>Two');
  await bidi.ok('vibium:find', { selector: 'p' });
  await eventually(() => bidi.events('script.realmDestroyed').length);
  await bidi.ok('session.unsubscribe', { subscriptions: [subscription] });
  expect(bidi.events('script.realmDestroyed')).toEqual([{ realm: realms[0].realm }]);
  expect(JSON.stringify(bidi.messages)).not.toContain('vibium:engine');
});

test('a client’s own sandbox is not hidden', async () => {
  await bidi.ok('script.evaluate', { expression: '1', target: { context, sandbox: 'mine' }, awaitPromise: false });
  expect((await bidi.ok('script.getRealms')).realms.map(({ sandbox }) => sandbox)).toContain('mine');
});
