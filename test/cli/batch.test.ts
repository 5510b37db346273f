import { beforeAll, expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/clicker.ts';
import { useShells } from '../support/shell.ts';
import { never, startSite } from '../support/site.ts';

const site = startSite();
const newShell = useShells();
const { call, ok, json, evaluate, spawn, root } = newShell();
const form = site.serve(`<title>Form</title><input id="a" aria-label="Full name"><input id="b">`);

beforeAll(() => ok(['batch'], { stdin: `clicker open ${form} --headless\n` }), 60_000);

test('lines run in order on the background browser', async () => {
  const stdin = `# a comment\nnavigate ${form}\n\nfill #a one\ntype #a ' two'  # why\nvalue #a`;
  expect(await ok(['batch', '-'], { stdin })).toMatch(/^# line 2: navigate\n[\s\S]*# line 6: value\n[\s\S]*one two/);
  expect(await evaluate('a.value')).toBe('one two');
});

test('it stops at the first failure, and says which lines were done', async () => {
  const stdin = 'fill #a first\nfill #b second\ntype #none hunter2\nfill #a last\n';
  const { stdout, stderr, code } = await call(['batch', '--timeout', '1s'], { stdin });
  expect(code).toBe(1);
  expect(stderr).toMatch(/Line 3 \(type\) failed: .* within 1s[\s\S]*Done: lines 1 to 2\. Not run: line 4\./);
  expect(stdout + stderr).not.toContain('hunter2');
  expect(await evaluate('a.value')).toBe('first');
  const failed = JSON.parse((await call(['batch', '--json'], { stdin: 'title\nfind #none --timeout 1ms' })).stdout);
  expect(failed).toMatchObject({
    error: { code: 'no such element', selector: '#none' },
    failedLine: 2,
    steps: [{ line: 1, command: 'title', result: { value: 'Form' } }],
  });
});

const text = 'fill #a "Zoë 日本"\r\n\r\n  value #a \t\r\n';
test.each([
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['CR alone', Buffer.from(text.replaceAll('\n', ''))],
  ['a final Ctrl+Z', Buffer.from(`${text}\x1a`)],
])('it reads %s', async (_, bytes) => {
  writeFileSync(join(root, 'steps.txt'), bytes);
  for (const { steps } of [await json(['batch', 'steps.txt']), await json(['batch'], { stdin: bytes })])
    expect(steps[1]).toMatchObject({ line: 3, result: { value: 'Zoë 日本' } });
});

test.each([
  [String.raw`fill #a "say \"hi\" \\ \n"`, String.raw`say "hi" \ \n`],
  [String.raw`fill #a 'it'\''s'`, "it's"],
  [`fill #a "it's"`, "it's"],
  [String.raw`fill #a C:\new\file`, String.raw`C:\new\file`],
  [String.raw`fill #a two\ words`, 'two words'],
  ['fill #a $HOME*', '$HOME*'],
  ['fill #a ""', ''],
  ['fill #a -- --json', '--json'],
  ['fill role=textbox[name="Full name"] by-role', 'by-role'],
  ['fill label="Full name" by-label', 'by-label'],
  [`eval document.querySelector('#a').value=String('by script')`, 'by script'],
])('%s enters %j', async (line, value) => {
  expect((await json(['batch'], { stdin: `${line}\nvalue #a` })).steps[1].result.value).toBe(value);
});

test('a line may be megabytes long', async () => {
  const { steps } = await json(['batch'], { stdin: `eval "'${'x'.repeat(2e6)}'.length"` });
  expect(steps[0].result.value).toBe(2e6);
});

test.each([
  ['type #a "hunter2', 'is not closed'],
  ["type #a hunter2's and b's", 'inside a word'],
  ['type #a "hunter2""s"', 'inside a word'],
  ['type #a “hunter2”', 'typographic quote'],
  ['type #a\u00a0hunter2', 'special space'],
  ['type #a my hunter2', 'too many arguments'],
  ['type #a my -hunter2', 'unknown option'],
  ['hunter2', 'no page command'],
  ['serve', 'no page command'],
  ['select #a hunter2 && title', 'one command'],
  ['title --session other', 'for the whole batch'],
  ['title --help', 'no step'],
  [Buffer.from('type #a hunter2é', 'latin1'), 'Save it as UTF-8'],
])('the line %s is named, not echoed, and nothing runs', async (line, reason) => {
  const visited = site.serve('');
  const { stdout, stderr, code } = await call(['batch'], {
    stdin: Buffer.concat([Buffer.from(`open ${visited}\n\n`), Buffer.from(line)]),
  });
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(/line 3/i);
  expect(stderr).toContain(reason);
  expect(stderr).not.toContain('hunter2');
  expect(site.requestsFor(visited)).toEqual([]);
});

test('a missing file, an empty batch and clashing browser flags are wrong usage', async () => {
  expect(await call(['batch', 'none.txt'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no file') });
  expect(await call(['batch'], { stdin: '# nothing\n' })).toMatchObject({ code: 2 });
  const clash = await call(['batch', '--executable-path', './a'], { stdin: 'title --executable-path ./b' });
  expect(clash).toMatchObject({ code: 2, stderr: expect.stringContaining('one browser') });
});

test('Ctrl+C says which lines were done', async () => {
  const url = site.serve(never);
  writeFileSync(join(root, 'slow.txt'), `title\nopen ${url}\ntitle`);
  const child = spawn(['batch', 'slow.txt', '--json']);
  await eventually(() => site.requestsFor(url).length > 0);
  child.kill('SIGINT');
  expect(await child.exited).toBe(130);
  expect(await child.stdout.json()).toMatchObject({ failedLine: 2, steps: [{ line: 1 }] });
  expect(await ok(['batch'], { stdin: 'close' })).toContain('Closed the background browser.');
});

test('with none open, a batch that begins with a URL has a browser of its own', async () => {
  const shell = newShell();
  const { steps } = await shell.json(['batch'], { stdin: `navigate ${form}\nfill #a own\nvalue #a` });
  expect(steps[2].result.value).toBe('own');
  await eventually(async () => (await shell.processes()).length === 0);
  expect((await shell.call(['batch'], { stdin: 'title' })).stderr).toContain('No background browser is open');
});
