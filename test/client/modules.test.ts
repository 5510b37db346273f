import { describe, expect, test } from 'bun:test';
import { join } from 'node:path';
import { ROOT, run } from '../support/clicker.ts';
import { RUNTIMES, useProject } from '../support/project.ts';
import { startSite } from '../support/site.ts';

const project = useProject();
const url = startSite().serve(
  `<a href="/next">Next</a><input value="A"><button id="save" onclick="document.title = document.querySelector('input').value">Save</button>`,
);

const USE = `
  const vibe = await api.launch({ headless: true });
  await vibe.go('${url}');
  const link = await vibe.find('a', { timeout: 20000 });
  await (await vibe.find('input')).type('da');
  await vibe.find('#save').click();
  const png = await vibe.screenshot();
  const seen = {
    info: link.info.tag + ' ' + link.info.text,
    read: [await link.text(), await link.getAttribute('href'), (await link.boundingBox()).width > 0],
    title: await vibe.evaluate('document.title'),
    png: Buffer.isBuffer(png) && png.toString('latin1', 1, 4),
    failures: [],
  };
  const note = (error) => seen.failures.push([error instanceof vibium[error.name] && error.name, error.stack.split('\\n').find((line) => /^ +at /.test(line))]);
  try { await vibe.find('#none', { timeout: 500 }); } catch (error) { note(error); }
  try { await vibe.find('a[').click(); } catch (error) { note(error); }
  try { await link.evaluate(() => { throw new Error('Oops'); }); } catch (error) { note(error); }
  try { await vibe.keyboard.press('NoSuchKey'); } catch (error) { note(error); }
  try { await vibe.find({}); } catch (error) { note(error); }
  await vibe.quit();
  try { await vibe.title(); } catch (error) { note(error); }
  try { await api.launch({ headless: true, executablePath: '/no/such/browser' }); } catch (error) { note(error); }
  console.log(JSON.stringify(seen));
`;
const FAILURES = [
  'ElementNotFound',
  'InvalidSelector',
  'Evaluation',
  'InvalidArgument',
  'InvalidSelector',
  'Connection',
  'Launch',
];
const FORMATS = {
  mjs: (api) => `import * as vibium from 'vibium'; const api = vibium.${api}; ${USE}`,
  cjs: (api) => `const vibium = require('vibium'); const api = vibium.${api}; (async () => { ${USE} })();`,
};

describe.each(RUNTIMES)('on %s', (runtimeName, runtime) => {
  test.each([
    ['browser', runtimeName === 'Node' ? 'mjs' : 'cjs'],
    ['browserSync', runtimeName === 'Node' ? 'cjs' : 'mjs'],
  ])('%s works from a .%s file, and each error’s stack begins at the caller’s line', async (api, format) => {
    const name = `${api}.${format}`;
    const lines = USE.split('\n').flatMap((line, index) => (line.includes('note(error)') ? index + 1 : []));
    expect(await project.json(runtime, FORMATS[format](api), { name })).toEqual({
      info: 'a Next',
      read: ['Next', '/next', true],
      title: 'Ada',
      png: 'PNG',
      failures: FAILURES.map((kind, index) => [`${kind}Error`, expect.stringContaining(`${name}:${lines[index]}:`)]),
    });
  });

  test('import and require give the very same exports', async () => {
    const source = `
      import { createRequire } from 'node:module';
      import * as imported from 'vibium';
      const required = createRequire(import.meta.url)('vibium');
      const names = Object.keys({ ...imported, ...required });
      console.log(JSON.stringify({ names, differing: names.filter((name) => imported[name] !== required[name]) }));`;
    expect(await project.json(runtime, source)).toEqual({
      names: expect.arrayContaining(['browser', 'browserSync', 'VibiumError', 'BrowserCrashedError']),
      differing: [],
    });
  });
});

function tsc(files, options = {}) {
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'], ...options };
  const config = project.write(JSON.stringify({ files, compilerOptions }), 'tsconfig.json');
  return run(['node', join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', config], { cwd: project.folder });
}

describe('the declarations', () => {
  test('compile in a strict project, as ESM and as CommonJS, where `using` quits the browser', async () => {
    const source = `
      import { browser, browserSync, type Element, type ElementSync, type Page, TimeoutError, type Vibe, type VibeSync } from 'vibium';
      export async function typesOnly(vibe: Vibe, sync: VibeSync, error: unknown) {
        const element: Element = await vibe.find({ role: 'button', name: 'Save' }, { timeout: 1 });
        const page: Page = await vibe.newPage({ isolated: true });
        const sum: number = await page.evaluate((a: number, b: number) => a + b, 1, 2);
        const png: Buffer = await vibe.screenshot({ fullPage: true });
        const text: string = await vibe.find('p').find('b').text();
        const found: ElementSync = sync.find('a');
        const texts: string[] = sync.findAll('li').map((item) => item.text());
        sync.on('dialog', (dialog) => dialog.accept(dialog.message())).keyboard.press('Enter');
        const code: string | false = error instanceof TimeoutError && error.code;
        return [element.info.box.x, sum, png, text, found.boundingBox().width, texts, code];
      }
      async function main() {
        let kept: Vibe, keptSync: VibeSync;
        {
          await using vibe = await browser.launch({ headless: true });
          using sync = browserSync.launch({ headless: true });
          kept = vibe;
          keptSync = sync;
        }
        await kept.title().catch((error: Error) => console.log(error.message));
        try { keptSync.title(); } catch (error) { console.log(String(error)); }
      }
      void main();`;
    const files = ['user.mts', 'user.cts'].map((name) => project.write(source, name));
    expect(await tsc(files)).toMatchObject({ stdout: '', code: 0 });
    expect(await run(['node', 'user.mjs'], { cwd: project.folder })).toEqual({
      stdout: 'The browser has been quit.\nConnectionError: The browser has been quit.\n',
      stderr: '',
      code: 0,
    });
  });

  test('refuse each wrong use', async () => {
    const wrong = [
      `browser.launch({ headless: 'yes' });`,
      `vibe.find('a').click({ timout: 1 });`,
      `vibe.find('a').click({ button: 'top' });`,
      `vibe.find('a').info;`,
      `vibe.on('dialogue', () => {});`,
      `vibe.evaluate((n: number) => n, 'one');`,
      `(await vibe.newPage()).quit();`,
      `sync.title().then(() => {});`,
      `sync.pages()[0].find('a').text().toFixed();`,
    ];
    const head = `import { browser, type Vibe, type VibeSync } from 'vibium'; declare const vibe: Vibe, sync: VibeSync;`;
    const { stdout } = await tsc([project.write([head, ...wrong].join('\n'), 'wrong.mts')], { noEmit: true });
    const lines = [...stdout.matchAll(/^wrong\.mts\((\d+),/gm)].map(([, line]) => Number(line));
    expect([...new Set(lines)]).toEqual(wrong.map((_, index) => index + 2));
  });
});
