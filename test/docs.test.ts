import { expect, test } from 'bun:test';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { references } from '../scripts/reference.ts';
import { ROOT } from './support/clicker.ts';

test.each(Object.entries(await references()))('%s is what `npm run docs` writes', async (path, text) => {
  expect(await Bun.file(join(ROOT, path)).text()).toBe(text);
});

test('every link between the docs leads to a file', async () => {
  const broken = [];
  for (const path of ['*.md', '{docs,examples}/**/*.md'].flatMap((glob) => [...new Bun.Glob(glob).scanSync(ROOT)])) {
    const prose = (await Bun.file(join(ROOT, path)).text()).replace(/```.*?```|`[^`\n]*`/gs, '');
    for (const [, target] of prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)) {
      if (!existsSync(join(ROOT, dirname(path), target))) broken.push(`${path}: ${target}`);
    }
  }
  expect(broken).toEqual([]);
});
