/** Measurements, by what was measured. */
export type Samples = Record<string, number[]>;

export function record(samples: Samples, task: string, value: number): void {
  samples[task] = [...(samples[task] ?? []), value];
}

/** Times some work, and gives its result to be checked. */
export async function timed<T>(samples: Samples, task: string, work: () => T | Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await work();
  record(samples, task, performance.now() - start);
  return result;
}

/** A time counts only if the work was really done. */
export function confirm(isSo: boolean, what: string): void {
  if (!isSo) throw new Error(`The effect is missing: ${what}`);
}

export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * share;
  const [low = Number.NaN, high = low] = sorted.slice(Math.floor(position));
  return low + (high - low) * (position % 1);
}

function figure(value: number): string {
  return value.toLocaleString('en', { maximumFractionDigits: value < 20 ? 1 : 0 });
}

/** A Markdown table of medians with their quartiles, and the first contender's ratio to the second. */
export function tableOf(results: Record<string, Samples>): string {
  const names = Object.keys(results);
  const [ours = {}, base = {}] = Object.values(results);
  const rows = Object.keys(ours).map((task) => {
    const cells = Object.values(results).map(({ [task]: values }) => {
      if (!values) return '';
      const [low, median, high] = [0.25, 0.5, 0.75].map((share) => figure(quantile(values, share)));
      return low === high ? median : `${median} (${low}–${high})`;
    });
    const ratio = quantile(ours[task] ?? [], 0.5) / quantile(base[task] ?? [], 0.5);
    return [task, ...cells, Number.isNaN(ratio) ? '' : ratio.toFixed(2)];
  });
  const head = ['', ...names, `Ratio to ${names[1] ?? 'none'}`];
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
