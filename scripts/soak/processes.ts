import { $ } from 'bun';

export interface Running {
  pid: number;
  parent: number;
  args: string;
}

export async function residentMegabytes(pid: number): Promise<number> {
  return (Number(await $`ps -o rss= -p ${pid}`.text()) * 1024) / 1e6;
}

async function living(): Promise<Running[]> {
  const list = await $`ps -A -ww -o pid=,ppid=,stat=,args=`.text();
  return [...list.matchAll(/^ *(\d+) +(\d+) +[^Z\s]\S* +(.*)$/gm)].map(([, pid, parent, args = '']) => ({
    pid: Number(pid),
    parent: Number(parent),
    args,
  }));
}

/** The binaries that this process has started, all that those have started, and whatever names our private folder. */
export async function ourProcesses(folder: string): Promise<Running[]> {
  const all = await living();
  const isOurs = ({ parent, args }: Running): boolean =>
    (parent === process.pid && args.includes('clicker')) || args.includes(folder);
  const ours = new Set(all.filter(isOurs).map(({ pid }) => pid));
  for (let size = -1; size !== ours.size; ) {
    size = ours.size;
    for (const { pid, parent } of all) if (ours.has(parent)) ours.add(pid);
  }
  return all.filter(({ pid }) => ours.has(pid));
}
