import type { Step, TraceRecord } from '#injected/trace/record.ts';
import type { Params, Result } from '#protocol/table.ts';
import type { Call } from '../call.ts';
import { pathToWrite } from '../files.ts';
import type { Session } from '../session.ts';
import { save } from './save.ts';
import { scriptOf } from './script.ts';
import { type Entry, type Picture, Trace, traces } from './trace.ts';
import { logsSince, watchLogs } from './trace-logs.ts';
import { tracePage } from './trace-page.ts';
import { lookAt } from './trace-picture.ts';

function scrubbed({ secrets }: Trace, entry: Entry): Entry {
  const { params, durable, from, url, result, log, whyNoPicture, error } = entry;
  return {
    ...entry,
    ...secrets.value({ params, durable, from, url, result, log, whyNoPicture }),
    error: error && { code: error.code, message: secrets.text(error.message) },
  };
}

function recordOf(session: Session, trace: Trace): { record: TraceRecord; secrets: string[] } {
  const entries = trace.entries.toSorted((a, b) => a.order - b.order).map((entry) => scrubbed(trace, entry));
  const pictures = new Map<Picture, number>();
  const screenshotOf = ({ picture, whyNoPicture }: Entry): Step['screenshot'] => {
    if (!picture) return whyNoPicture;
    return picture.data ? pictures.getOrInsert(picture, pictures.size) : 'The screenshot made room for later ones.';
  };
  const steps = entries.map((entry): Step => {
    const { command, params, durable, at, duration, page, url, result, error, log } = entry;
    const named =
      durable.selector === undefined ? params : { ...params, selector: durable.selector, ref: params.selector };
    return {
      command,
      params: named,
      at,
      duration,
      page: page?.number,
      url,
      result,
      error,
      log,
      screenshot: screenshotOf(entry),
    };
  });
  const { script, secrets } = scriptOf(entries, (name) => trace.secrets.has(name), trace.droppedSteps);
  const logs = logsSince(session, trace);
  const losses = { commands: trace.droppedSteps, screenshots: trace.droppedPictures, ...logs.dropped };
  const record: TraceRecord = {
    format: 'vibium-trace',
    version: 1,
    browser: session.browser.product,
    startedAt: new Date(trace.startedAt).toISOString(),
    duration: trace.now(),
    steps,
    console: logs.console,
    network: logs.network,
    script,
    dropped: Object.entries(losses).flatMap(([what, count]) => (count > 0 ? `the ${count} oldest ${what}` : [])),
    screenshots: [...pictures.keys()].map(({ data = '' }) => data),
  };
  return { record, secrets };
}

export async function startTracing(
  { screenshots = true }: Params<'startTracing'>,
  call: Call,
): Promise<Result<'startTracing'>> {
  const { session } = call;
  call.goal = 'start tracing';
  if (traces.has(session)) throw call.fail('invalid argument', 'a trace is being made already. Stop that first.');
  const trace = new Trace(session, screenshots);
  traces.set(session, trace);
  await call.finish(watchLogs(session, trace)).catch((error: unknown) => {
    traces.delete(session);
    throw error;
  });
  await Promise.all([...session.tabs.values()].map((tab) => lookAt(tab, trace, false)));
  return {};
}

export async function stopTracing(params: Params<'stopTracing'>, call: Call): Promise<Result<'stopTracing'>> {
  const { session } = call;
  call.goal = 'save the trace';
  const trace = traces.get(session);
  if (!trace) throw call.fail('invalid argument', 'none is being made. Start tracing first.');
  const path = await pathToWrite(call, params.path);
  const scriptPath = params.scriptPath === undefined ? undefined : await pathToWrite(call, params.scriptPath);
  if (scriptPath === path) throw call.fail('invalid argument', 'the trace and its script need a file each.');
  const { record, secrets } = recordOf(session, trace);
  await save(call, path, tracePage(record));
  if (scriptPath !== undefined) await save(call, scriptPath, record.script);
  // Until here a failure leaves the trace running, so that it can be saved elsewhere.
  traces.delete(session);
  return { path, scriptPath, steps: record.steps.length, secrets, dropped: record.dropped };
}
