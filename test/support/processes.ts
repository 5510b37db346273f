import { expect } from 'bun:test';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, run, useFolders } from './clicker.ts';

async function livingProcesses() {
  const { stdout } = await run(['ps', '-A', '-ww', '-o', 'pid=,ppid=,stat=,args=']);
  return [...stdout.matchAll(/^ *(\d+) +(\d+) +([^Z\s]\S*) +(.*)$/gm)].map(([, pid, parent, , args]) => ({
    pid: Number(pid),
    parent: Number(parent),
    args,
  }));
}

/**
 * Gives a function that makes a private place for programs to run in. Other browsers run on the machine too, so a
 * test's own processes are known by their ancestry, or by this place's path in their arguments.
 */
export function usePlaces() {
  const newFolder = useFolders();
  return () => {
    const folder = newFolder();
    const temporary = join(folder, 'tmp');
    mkdirSync(temporary);
    const known = new Set();
    const processes = async () => {
      const all = await livingProcesses();
      for (let size = -1; size !== known.size; ) {
        size = known.size;
        for (const { pid, parent, args } of all) if (known.has(parent) || args.includes(folder)) known.add(pid);
      }
      return all.filter(({ pid }) => known.has(pid));
    };
    const browsers = async () =>
      (await processes()).filter(({ args }) => args.includes('--remote-debugging-') && !args.includes('--type='));
    return {
      folder,
      // The crash handler leaves the process tree, and names the second of these in its arguments.
      env: { TMPDIR: temporary, XDG_CONFIG_HOME: join(folder, 'config') },
      processes,
      browsers,
      files: () => readdirSync(temporary),
      /** Notes a process and all that it has started, and gives its browser and its clicker. */
      async watch(root) {
        known.add(root);
        const [browser] = await browsers();
        expect(browser).toBeDefined();
        return { browser: browser.pid, clicker: browser.parent };
      },
      async expectNoProcesses({ but = [] } = {}) {
        const left = async () => (await processes()).filter(({ pid }) => !but.includes(pid));
        await eventually(async () => (await left()).length === 0).catch(() => {});
        expect(await left()).toEqual([]);
      },
      async expectNothing(options?) {
        await this.expectNoProcesses(options);
        await eventually(() => this.files().length === 0).catch(() => {});
        expect(this.files()).toEqual([]);
      },
    };
  };
}
