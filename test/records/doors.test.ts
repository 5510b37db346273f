import { expect, test } from 'bun:test';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { refAfter } from '../support/agent.ts';
import { ROOT, run, useFolders } from '../support/clicker.ts';
import { startMcp } from '../support/mcp.ts';
import { useProject } from '../support/project.ts';
import { useShells } from '../support/shell.ts';
import { startSite } from '../support/site.ts';
import { coloursOf, HEADLESS, pagesOf, probe, recordIn } from './files.ts';

const site = startSite();
const project = useProject();
const newFolder = useFolders();
const newShell = useShells();

test('an agent’s flow with refs, secrets, a dialog and a popup exports as a script that does the same', async () => {
  const folder = newFolder();
  writeFileSync(join(folder, '.env'), 'API_KEY=key-from-the-file\n');
  const orders = site.serve('<p>Ordered</p>');
  const terms = site.serve(
    `<form action="${orders}" method="post"><button name="terms" value="yes">Agree</button></form>`,
  );
  let loads = 0;
  // The ids and the order of the rows differ at each load.
  const shop = site.serve(() => {
    const row = (name) =>
      `<li>${name} <button type="button" id="b${++loads}000" onclick="item.value = '${name}'">Add</button>`;
    return `<form action="${orders}" method="post" onsubmit="return matchMedia('(prefers-color-scheme: dark)').matches && confirm('Sure?')">
      <ul>${(loads ? ['Tea', 'Jam'] : ['Jam', 'Tea']).map(row).join('')}</ul><input type="hidden" name="item">
      <label>Note <input name="note"></label><label>Password <input type="password" name="pw"></label>
      <label>Key <input name="key"></label><label>Size <select name="size"><option>S<option>L</select></label>
      <a href="${terms}" target="_blank">Terms</a><button>Order</button></form>`;
  });
  {
    await using mcp = await startMcp(
      ['--tools', 'record,audit,emulation', '--timeout', '30s', '--secrets', '.env', '--screenshot-dir', folder],
      { cwd: folder },
    );
    await mcp.ok('navigate', { url: shop });
    await mcp.ok('start_tracing');
    await mcp.ok('emulate', { colorScheme: 'dark' });
    const seen = await mcp.ok('snapshot');
    await mcp.ok('click', { selector: refAfter(seen, 'Tea') });
    await mcp.fails('click', { selector: '#none', timeout: 200 });
    const values = { Note: `it's "\\" \${x} \`y\``, Password: 'typed-by-agent', Key: '{{API_KEY}}', Size: 'L' };
    await mcp.ok('fill', {
      fields: Object.entries(values).map(([label, value]) => ({ selector: refAfter(seen, label), value })),
    });
    await mcp.ok('scroll', { direction: 'down' });
    await mcp.ok('click', { selector: refAfter(seen, 'Terms') });
    await mcp.ok('tabs', { action: 'switch', tab: 2 });
    await mcp.ok('click', { selector: 'text=Agree' });
    await mcp.ok('tabs', { action: 'switch', tab: 1 });
    await mcp.ok('click', { selector: refAfter(seen, '"Order"') });
    await mcp.ok('dialog', { accept: true });
    await mcp.ok('wait', { text: 'Ordered' });
    expect(
      await mcp.fails('stop_tracing', { filename: 'trace.html', scriptPath: join(newFolder(), 'flow.mjs') }),
    ).toContain('outside the folders');
    expect(await mcp.ok('stop_tracing', { filename: 'trace.html', scriptPath: 'flow.mjs' })).toContain(
      'needs TYPED_PASSWORD_1, API_KEY set',
    );

    expect(await mcp.ok('audit')).toMatch(/serious document-title.*\n {2}@e\d+/);
    expect(await mcp.fails('pdf')).toContain('name a file');
    await mcp.ok('pdf', { filename: 'order.pdf' });
    await mcp.ok('start_recording', { filename: 'order.mp4' });
    expect(await mcp.ok('stop_recording')).toBe(`Saved ${join(folder, 'order.mp4')}`);
  }
  expect(pagesOf(readFileSync(join(folder, 'order.pdf')))).toHaveLength(1);
  expect((await probe(join(folder, 'order.mp4'))).codec).toBe('av1');
  const script = readFileSync(join(folder, 'flow.mjs'), 'utf8');
  expect(script).not.toMatch(/@e\d/);
  expect(script + readFileSync(join(folder, 'trace.html'), 'utf8')).not.toMatch(/typed-by-agent|key-from-the-file/);

  const env = { ...HEADLESS, TYPED_PASSWORD_1: 'typed-by-agent', API_KEY: 'key-from-the-file' };
  expect(await run(['node', project.write(script)], { env })).toMatchObject({ code: 0 });
  const bodies = site.requestsFor(orders).map(({ body }) => body);
  expect(bodies[1]).toMatch(/^item=Tea&note=it.*&pw=typed-by-agent&key=key-from-the-file&size=L$/);
  expect(bodies).toEqual(['terms=yes', bodies[1], 'terms=yes', bodies[1]]);
});

test('the CLI records, traces, prints and audits, and needs ffmpeg only for WebM', async () => {
  const bin = join(newFolder(), 'bin');
  mkdirSync(bin);
  // The browser's own start script needs the usual tools, so only ffmpeg is left out.
  const tools = (await run(['ls', '/usr/bin'])).stdout.split('\n').filter((name) => name && name !== 'ffmpeg');
  for (const name of tools) symlinkSync(join('/usr/bin', name), join(bin, name));
  const { ok, call, json, root } = newShell({ PATH: bin });
  await ok(['open', site.serve('<body style="background:red"><img src="data:," width="9" height="9">')]);
  await ok(['start-tracing', '--no-screenshots']);
  expect((await call(['start-recording', '-o', 'a.webm'])).stderr).toContain('needs ffmpeg');
  await ok(['start-recording']);
  expect((await json(['audit', '--limit', '1'])).violations[0].id).toBe('image-alt');
  expect(await ok(['stop-recording'])).toContain(join(root, 'video.mp4'));
  await ok(['pdf', '--format', 'A5', '--margin', '1cm']);
  await ok(['stop-tracing', '--script-path', 'flow.mjs']);
  await ok(['close']);
  expect(await coloursOf(join(root, 'video.mp4'))).toEqual(['red']);
  expect(pagesOf(readFileSync(join(root, 'page.pdf')))).toEqual([[420, 600]]);
  const { steps, screenshots } = recordIn(join(root, 'trace.html'));
  expect([steps.map(({ command }) => command), screenshots]).toEqual([expect.arrayContaining(['audit']), []]);
});

test('examples/recording makes a video and a PDF', async () => {
  const cwd = newFolder();
  const { stdout } = await run(['node', join(ROOT, 'examples/recording/index.mjs')], { cwd, env: HEADLESS });
  expect((await probe(stdout.trim())).seconds).toBeGreaterThan(0.3);
  expect(pagesOf(readFileSync(join(cwd, 'greeting.pdf')))).toEqual([[600, 840]]);
});

test('examples/trace makes a trace and its script', async () => {
  const cwd = newFolder();
  expect(await run(['node', join(ROOT, 'examples/trace/index.cjs')], { cwd, env: HEADLESS })).toMatchObject({
    code: 0,
  });
  expect(recordIn(join(cwd, 'trace.html')).steps.at(-1).result).toBe('Hello, Ada!');
  const script = project.write(readFileSync(join(cwd, 'greet.mjs')));
  expect(await run(['node', script], { env: HEADLESS })).toMatchObject({ stdout: 'Hello, Ada!\n', code: 0 });
});

test('examples/audit prints a summary', async () => {
  const { stdout, code } = await run(['node', join(ROOT, 'examples/audit/index.cjs')], { env: HEADLESS });
  expect(stdout).toContain('moderate landmark-one-main');
  expect(code).toBe(0);
});
