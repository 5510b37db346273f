import { afterAll } from 'bun:test';
import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BINARY, clicker, run } from './clicker.ts';

/** Gives a function that makes a user's shell with a cache and a temporary folder of its own, so with no sessions. */
export function useShells() {
  const made = [];
  afterAll(async () => {
    for (const { root, env } of made) {
      await clicker(['close', '--all'], { env });
      rmSync(root, { recursive: true, force: true, maxRetries: 5 });
    }
  });

  return (settings = {}) => {
    const root = realpathSync(mkdtempSync(join(tmpdir(), 'vibium-test-')));
    const temp = mkdtempSync(join(root, 't'));
    const env = { VIBIUM_CACHE_DIR: root, TMPDIR: temp, DISPLAY: '', WAYLAND_DISPLAY: '', ...settings };
    made.push({ root, env });
    const call = (args, options = {}) => clicker(args, { cwd: root, ...options, env: { ...env, ...options.env } });
    /** The output of a command that must succeed. */
    const ok = async (args, options?) => {
      const { stdout, stderr, code } = await call(args, options);
      if (code !== 0) throw new Error(`clicker ${args.join(' ')} exited with ${code}: ${stdout}${stderr}`);
      return stdout;
    };
    const json = async (args, options?) => JSON.parse(await ok(['--json', ...args], options));
    return {
      root,
      env,
      call,
      ok,
      json,
      /** The value of a script in the background browser. */
      evaluate: async (script, ...flags) => (await json(['eval', script, ...flags])).value,
      sessions: async () => (await json(['sessions'])).sessions,
      spawn: (args) => Bun.spawn([BINARY, ...args], { cwd: root, env: { ...process.env, ...env }, stderr: 'pipe' }),
      /** The sockets and browser profiles on disk. */
      files: () => [
        ...readdirSync(join(root, 'sessions'), { recursive: true }),
        ...readdirSync(temp).filter((name) => name.startsWith('vibium')),
      ],
      /** The living processes that were started from this shell. */
      async processes() {
        const { stdout } = await run(['ps', 'axeww', '-o', 'pid=,command=']);
        return stdout.split('\n').flatMap((line) => (line.includes(temp) ? Number.parseInt(line, 10) : []));
      },
    };
  };
}

export function logsOf(stderr) {
  return stderr
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
