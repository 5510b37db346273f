import { expect, test } from 'bun:test';
import { useBrowser } from '../support/browser.ts';
import { html } from '../support/site.ts';

const { open, site } = useBrowser();

test('read gives Markdown with the main content first, and keeps links, tables and code', async () => {
  const page = await open(`<nav><a href="/home">Home</a></nav><main><h1>Title</h1>
    <p>Some <em>text</em>, a <a href="https://example.com/a">link</a>, a *star*.<span hidden>ghost</span></p>
    <ul><li>One<li>Two</ul><table><tr><th>A<th>B<tr><td>1|2<td><a href="/b">b</a></table><pre>let a;\n  b</pre></main>`);
  expect((await page.read()).split('\n\n')).toEqual([
    '# Title',
    'Some _text_, a [link](https://example.com/a), a \\*star\\*.',
    '- One\n- Two',
    '| A | B |\n| --- | --- |\n| 1\\|2 | [b](/b) |',
    '```\nlet a;\n  b\n```',
    '---',
    '[Home](/home)',
  ]);
  expect(await page.read({ selector: 'ul' })).toBe('- One\n- Two');
});

test('it reads shadow roots and frames, under Trusted Types too, and loads nothing', async () => {
  const image = site.serve('');
  const body = `<div><template shadowrootmode="open"><p>Shadow</p></template></div><img src="${image}">
    <iframe src="${site.serveElsewhere('<p>Framed')}"></iframe>`;
  const page = await open(() =>
    html(body, { headers: { 'content-security-policy': "require-trusted-types-for 'script'" } }),
  );
  expect(await page.read()).toBe('Shadow\n\nFramed');
  expect(site.requestsFor(image)).toHaveLength(1);
});

test('a long text comes in parts that together are the whole', async () => {
  const page = await open(Array.from({ length: 900 }, (_, index) => `<p>This is paragraph ${index}.`).join(''));
  const count = Number(/Part 1 of (\d+)/.exec(await page.read())[1]);
  const parts = [];
  for (let part = 1; part <= count; part++) parts.push((await page.read({ part })).replace(/\n\nPart \d+ of .*$/, ''));
  expect(count).toBeGreaterThan(1);
  expect(parts.join('\n\n')).toBe(await page.read({ budget: 0 }));
});
