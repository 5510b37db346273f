import type { Findings, Vital } from '#injected/audit/findings.ts';
import type { Key } from '#injected/types.ts';
import type { Params, Result } from '#protocol/table.ts';
import { SANDBOX } from '../../browser/bidi.ts';
import type { Call } from '../call.ts';
import { DocumentGone, type Frame } from '../frame.ts';
import { readFrom } from '../view/snapshot.ts';
import { type Report, summaryOf } from './audit-summary.ts';

/** packages/injected/audit/index.ts as one script, with axe-core and web-vitals, which the build puts here as gzip in base64. */
declare const AUDIT_GZIP: string;

const IMPACTS = ['critical', 'serious', 'moderate', 'minor'];
const MOST_FRAMES = 20;

async function findingsIn(call: Call, frame: Frame, root: Key | null, limit: number): Promise<Findings> {
  const findings = await frame.run(call, 'audit', root, limit);
  if (findings) return findings;
  const source = new TextDecoder().decode(Bun.gunzipSync(Buffer.from(AUDIT_GZIP, 'base64')));
  const loading = call.session.bidi.send('script.callFunction', {
    functionDeclaration: `() => { ${source} }`,
    target: { context: frame.context, sandbox: SANDBOX },
    awaitPromise: false,
  });
  const outcome = await call.finish(loading.catch((error: unknown) => Promise.reject(new DocumentGone(error))));
  if (outcome.type === 'exception')
    throw call.fail('action failed', `axe-core cannot run in this document (${outcome.exceptionDetails.text}).`);
  return findingsIn(call, frame, root, limit);
}

async function reportOn(call: Call, start: Frame, root: Key | null, limit: number): Promise<Report> {
  const { refs } = call.session;
  const { top } = call.tab;
  const byRule = new Map<string, Report['violations'][number]>();
  let [frames, uncheckedFrames] = [0, 0];

  const check = async (frame: Frame, within: Key | null): Promise<Findings> => {
    const findings = await findingsIn(call, frame, within, limit);
    for (const { nodes, count, ...rule } of findings.violations) {
      const all = byRule.getOrInsert(rule.id, { ...rule, count: 0, nodes: [] });
      all.count += count;
      const fitting = nodes.slice(0, limit - all.nodes.length);
      all.nodes.push(...fitting.map(({ key, ...node }) => ({ ref: refs.refFor(frame, key), ...node })));
    }
    for (const key of findings.frames) {
      const inner = async (): Promise<unknown> => {
        const child = ++frames <= MOST_FRAMES && (await frame.child(call, key));
        return child && check(child, null);
      };
      if (!(await inner().catch(() => call.signal.throwIfAborted()))) uncheckedFrames++;
    }
    return findings;
  };
  const first = await check(start, root);
  // The vitals are the page's, even when the part that was checked is in a frame.
  const { vitals } = start === top ? first : await findingsIn(call, top, null, 1);
  const metric = (vital: Vital | undefined): Report['vitals']['lcp'] =>
    vital ? { value: vital.value, rating: vital.rating, ref: vital.key && refs.refFor(top, vital.key) } : null;
  return {
    violations: [...byRule.values()].sort(
      (a, b) => IMPACTS.indexOf(a.impact) - IMPACTS.indexOf(b.impact) || b.count - a.count,
    ),
    vitals: { lcp: metric(vitals.lcp), cls: metric(vitals.cls), ttfb: metric(vitals.ttfb) },
    uncheckedFrames,
  };
}

export async function audit({ selector, limit = 3 }: Params<'audit'>, call: Call): Promise<Result<'audit'>> {
  if (selector === undefined) call.goal = 'audit the page';
  const report = await readFrom(call, selector, (frame, root) => {
    call.note('axe-core is still checking it. Allow more time, or give a selector for a part of it.');
    return reportOn(call, frame, root, limit);
  });
  return { ...report, summary: summaryOf(report) };
}
