import { expect, test } from 'bun:test';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ROOT } from '../support/clicker.ts';

const PAGE = `<button onclick="this.textContent = 'Pressed'">Press</button>`;

const TYPED = `
  import { browser, browserSync, TimeoutError, type Vibe } from 'NAME';
  type IsAny<T> = 0 extends 1 & T ? true : false;
  export async function use(): Promise<string> {
    const vibe: Vibe = await browser.launch({ headless: true });
    const info = (await vibe.find('a')).info;
    const isAny: IsAny<typeof info.tag> = false;
    const text: string = browserSync.launch().find('a').text();
    return [isAny, text, TimeoutError.name].join();
  }`;

/** Declares the tests that every way of installing must pass. `npx` is the package manager's way to run a bin. */
export function testWorkingInstall(name, project, site, npx = ['npx', '--no', '--']) {
  test('import gives the async API and require the sync one, with the same error classes', async () => {
    project().write('sync.cjs', `module.exports = require('${name}');`);
    project().write(
      'use.mjs',
      `import { browser, VibiumError } from '${name}';
      import required from './sync.cjs';
      const vibe = await browser.launch({ headless: true });
      await vibe.go(process.argv[2]);
      await vibe.find('button').click();
      console.log(await vibe.find('button').text());
      await vibe.quit();
      const sync = required.browserSync.launch({ headless: true });
      sync.go(process.argv[2]);
      console.log(sync.find('button').text(), VibiumError === required.VibiumError);
      sync.quit();`,
    );
    expect((await project().ok(['node', 'use.mjs', site.serve(PAGE)])).stdout).toBe('Pressed\nPress true\n');
  });

  test('the types hold in ESM and CommonJS, and refuse a wrong option', async () => {
    const source = TYPED.replace('NAME', name);
    project().write('right.mts', source);
    project().write('right.cts', source);
    project().write('wrong.mts', source.replace('headless: true', "headless: 'yes'"));
    const tsc = ['node', join(ROOT, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext'];
    const nodeTypes = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
    const { stdout } = await project().attempt([...tsc, ...nodeTypes, 'right.mts', 'right.cts', 'wrong.mts']);
    expect(stdout.trim().split(/\r?\n/)).toEqual([expect.stringMatching(/^wrong\.mts.*'string' is not assignable/)]);
  });

  test('vibium with no arguments is an MCP server', async () => {
    const [command, ...args] = [...npx, 'vibium'];
    const env = { ...process.env, ...project().env };
    const client = new Client({ name: 'test', version: '1' });
    await client.connect(new StdioClientTransport({ command, args, env, cwd: project().folder, stderr: 'ignore' }));
    try {
      await client.callTool({ name: 'browser_navigate', arguments: { url: site.serve(PAGE) } });
      const found = await client.callTool({ name: 'browser_find', arguments: { selector: 'button' } });
      expect(found.isError).toBeFalsy();
      expect(found.content[0].text).toContain('Press');
    } finally {
      await client.close();
    }
  });

  test('clicker screenshot saves a PNG in the working folder', async () => {
    const url = site.serve(PAGE);
    await project().ok([...npx, 'clicker', 'screenshot', url, '-o', 'un été.png', '--headless']);
    const bytes = await Bun.file(join(project().folder, 'un été.png')).bytes();
    expect(Buffer.from(bytes).toString('latin1', 1, 4)).toBe('PNG');
    expect(site.requestsFor(url)).toHaveLength(1);
  });
}
