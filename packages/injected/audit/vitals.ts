import { type CLSMetric, type LCPMetric, onCLS, onLCP, onTTFB, type TTFBMetric } from 'web-vitals';
import type { Findings, KeyOf, Vital } from './findings.ts';

/** How long to wait for a metric that may never come, as on a page that has painted nothing. */
const REPORT_MS = 1500;

const latest: { LCP?: LCPMetric; CLS?: CLSMetric; TTFB?: TTFBMetric } = {};
let reported: Promise<void> | undefined;

/** The browser keeps the entries since the load, so the observers may come late. */
export function observeVitals(): Promise<void> {
  reported ??= new Promise((resolve) => {
    setTimeout(resolve, REPORT_MS);
    for (const on of [onLCP, onCLS, onTTFB]) {
      const keep = (metric: { name: string }): void => {
        Object.assign(latest, { [metric.name]: metric });
        if (latest.LCP && latest.CLS && latest.TTFB) resolve();
      };
      on(keep, { reportAllChanges: true });
    }
  });
  return reported;
}

export function readVitals(keyOf: KeyOf): Findings['vitals'] {
  const { LCP, CLS, TTFB } = latest;
  const vital = ({ value, rating }: Omit<Vital, 'key'>, digits: number, node?: Node | null): Vital => {
    const element = node instanceof Element ? node : node?.parentElement;
    return { value: Number(value.toFixed(digits)), rating, key: element?.isConnected ? keyOf(element) : undefined };
  };
  const [worstShift] = CLS?.entries.toSorted((a, b) => b.value - a.value) ?? [];
  return {
    lcp: LCP && vital(LCP, 0, LCP.entries.at(-1)?.element),
    cls: CLS && vital(CLS, 3, worstShift?.sources[0]?.node),
    ttfb: TTFB && vital(TTFB, 0),
  };
}
