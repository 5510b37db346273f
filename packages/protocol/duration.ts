const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** The longest wait that a timer can hold. */
export const MAX_DURATION = 2 ** 31 - 1;

/** Reads `500`, `500ms`, `1.5s` or `1m30s` as milliseconds. */
export function parseDuration(text: string): number | undefined {
  const source = /^\d+(\.\d+)?$/.test(text) ? `${text}ms` : text;
  if (!/^(\d+(\.\d+)?(ms|s|m|h))+$/.test(source)) return undefined;
  let total = 0;
  for (const [, amount, unit = ''] of source.matchAll(/([\d.]+)([a-z]+)/g))
    total += Number(amount) * (UNITS[unit] ?? 0);
  // Zero means "no limit", so a tiny duration must not round down to it.
  return total > MAX_DURATION ? undefined : Math.max(Math.round(total), Math.sign(total));
}

export function formatDuration(ms: number): string {
  return ms < 1000 ? `${ms}ms` : `${ms / 1000}s`;
}
