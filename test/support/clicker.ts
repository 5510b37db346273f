import { afterAll } from 'bun:test';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export { BINARY, BUN, ROOT } from '../../scripts/commands.mjs';

import { BINARY } from '../../scripts/commands.mjs';

/** Runs a program to its end. */
export async function run(command, { env = {}, cwd = undefined, stdin = '' } = {}) {
  const child = Bun.spawn(command, { cwd, env: { ...process.env, ...env }, stdin: Buffer.from(stdin), stderr: 'pipe' });
  const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  return { stdout, stderr, code };
}

export function clicker(args, options?) {
  return run([BINARY, ...args], options);
}

/** Gives a function that makes empty folders, which are removed when the test file ends. */
export function useFolders() {
  const made = [];
  afterAll(() => {
    for (const folder of made) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return () => {
    made.push(realpathSync(mkdtempSync(join(tmpdir(), 'vibium-test-'))));
    return made.at(-1);
  };
}

/** Resolves with the first truthy value of a test, or fails after the limit. */
export async function eventually(test, limitMs = 20_000) {
  const end = Date.now() + limitMs;
  for (;;) {
    const value = await test();
    if (value) return value;
    if (Date.now() > end) throw new Error(`Still not so after ${limitMs}ms: ${test}`);
    await Bun.sleep(20);
  }
}
