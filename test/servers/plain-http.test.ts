import { afterAll, beforeAll, expect, test } from 'bun:test';
import Ajv from 'ajv/dist/2020';
import { commands } from '../../packages/protocol/table.ts';
import { eventually, useFolders } from '../support/clicker.ts';
import { startSite } from '../support/site.ts';
import { nested, startHosted } from './hosted.ts';

const newFolder = useFolders();
const site = startSite();
const server = await startHosted(['serve']);
afterAll(() => server[Symbol.asyncDispose]());
const document = (await server.request('GET', '/v1/openapi.json')).body;
const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(document, 'api');
const fits = (name, value) => ajv.validate(`api#/components/schemas/${name}`, value);
let session;
beforeAll(async () => {
  session = await server.begin();
});

test('the OpenAPI document has every command but subscribe, and each of its references leads to a schema', () => {
  const missing = Object.keys(commands).filter((name) => !document.paths[`/v1/${name}`]);
  expect(missing).toEqual(['subscribe']);
  for (const [, pointer] of JSON.stringify(document).matchAll(/"\$ref":"#\/(.*?)"/g)) {
    expect(pointer.split('/').reduce((part, key) => part?.[key], document)).toBeObject();
  }
  for (const schema of Object.values(document.components.schemas)) expect(ajv.validateSchema(schema)).toBe(true);
  expect([fits('clickParams', { selector: 'a' }), fits('clickParams', {})]).toEqual([true, false]);
});

test('a form is filled and sent, with results as the document says', async () => {
  const target = site.serve('<title>Thanks</title>');
  for (const [name, params] of [
    ['navigate', { url: site.serve(`<meta charset=utf-8><form action="${target}"><input name=q><button>Go</button>`) }],
    ['fill', { selector: 'input', value: 'naïve' }],
    ['click', { selector: 'text=Go' }],
    ['screenshot', undefined],
  ]) {
    const { status, body } = await session.post(name, params);
    expect([status, fits(`${name}Result`, body)]).toEqual([200, true]);
  }
  expect(site.requestsFor(target)[0].search).toBe('?q=na%C3%AFve');
});

test.each([
  ['click', { selector: '#never', timeout: 1 }, 422, '#never'],
  ['click', {}, 400, 'selector is missing'],
  ['click', '{"selector":', 400, 'not JSON'],
  ['click', Buffer.from([0x22, 0xff, 0x22]), 400, 'UTF-8'],
  ['evaluate', nested(2001), 400, '2000 levels'],
  ['evaluate', Buffer.alloc(16 * 2 ** 20 + 1, ' '), 413, '16 MiB'],
  ['evaluate', new Blob([Buffer.alloc(16 * 2 ** 20 + 1, ' ')]).stream().pipeThrough(new TransformStream()), 413, 'MiB'],
  ['navigate', { url: `file://${newFolder()}` }, 403, 'file:'],
  ['constructor', {}, 404, 'no command'],
  ['subscribe', {}, 404, 'waitForEvent'],
])('a failure has its status and its cause (%#)', async (name, params, status, words) => {
  const answer = await session.post(name, params);
  expect([answer.status, answer.body.error.message]).toEqual([status, expect.stringContaining(words)]);
  expect(fits('Failure', answer.body)).toBe(true);
});

test('a command needs a session and a POST, and a session takes no launch options', async () => {
  expect((await server.request('POST', '/v1/title')).body.error.message).toContain('POST /v1/sessions');
  expect((await server.request('GET', '/v1/title')).status).toBe(405);
  expect((await server.request('POST', '/v1/sessions', { executablePath: 'other' })).status).toBe(400);
  expect(await server.sessions()).toBe(1);
});

test('sessions share neither cookies nor files, and one that was ended is gone', async () => {
  const other = await server.begin();
  const url = site.serve('<input type=file>');
  for (const { post } of [session, other]) await post('navigate', { url });
  expect((await session.post('evaluate', { script: 'document.cookie = "a=1"' })).status).toBe(200);
  expect((await other.post('evaluate', { script: 'document.cookie' })).body).toEqual({ value: '' });
  const { path } = (await session.post('screenshot', { path: 'mine.png' })).body;
  expect((await other.post('setFiles', { selector: 'input', files: [path] })).status).toBe(403);

  expect((await server.request('DELETE', `/v1/sessions/${other.id}`)).status).toBe(200);
  expect(await server.sessions()).toBe(1);
  expect((await other.post('title')).status).toBe(404);
});

test('a session ends when it is idle, but not during a long command', async () => {
  await using brief = await startHosted(['serve', '--idle-timeout', '3s'], { host: [] });
  const { post } = await brief.begin();
  const script = 'new Promise((resolve) => setTimeout(resolve, 3500, 42))';
  expect((await post('evaluate', { script })).body).toEqual({ value: 42 });
  await eventually(async () => (await brief.sessions()) === 0);
  expect((await post('title')).body.error.message).toContain('idle');
});
