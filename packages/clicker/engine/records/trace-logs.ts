import type { ConsoleLine, NetworkLine } from '#injected/trace/record.ts';
import { clip } from '#protocol/text.ts';
import { logsOf } from '../network/logs.ts';
import type { Session } from '../session.ts';
import type { Trace } from './trace.ts';

const LONGEST_URL = 2000;

/** How much the session's logs had seen when a trace began. */
const earlier = new WeakMap<Trace, { messages: number; requests: number }>();

function totals(session: Session): { messages: number; requests: number } {
  const { console, network } = logsOf(session);
  return {
    messages: console.entries().reduce((sum, { count }) => sum + count, console.dropped),
    requests: network.entries().length + network.dropped,
  };
}

export async function watchLogs(session: Session, trace: Trace): Promise<void> {
  await logsOf(session).start();
  earlier.set(trace, totals(session));
}

/** The console and network of a trace, scrubbed. Headers and bodies are left out, since they carry credentials. */
export function logsSince(
  session: Session,
  trace: Trace,
): { console: ConsoleLine[]; network: NetworkLine[]; dropped: Record<string, number> } {
  const { startedAt, secrets } = trace;
  const logs = logsOf(session);
  const messages = logs.console.entries().filter(({ time }) => time >= startedAt);
  const requests = logs.requests().filter((entry) => entry.startedAt >= startedAt);
  const now = totals(session);
  const before = earlier.get(trace) ?? now;
  const keptMessages = messages.reduce((sum, { count }) => sum + count, 0);
  return {
    // Failed requests are in the network's list.
    console: messages
      .filter(({ type }) => type !== 'network')
      .map(({ time, level, text, stack, count, location }) => ({
        at: time - startedAt,
        level,
        text: secrets.text(stack ? `${text}\n${stack}` : text),
        count,
        source: location?.url ? secrets.text(`${location.url}:${location.lineNumber + 1}`) : undefined,
      })),
    network: requests.map(({ request, response, failure, startedAt: at, endedAt }) => ({
      at: at - startedAt,
      method: request.method,
      url: clip(secrets.text(request.url.replace(/^(\w+:\/\/)[^/?#]*@/, '$1')), LONGEST_URL),
      type: request.type,
      status: response?.status,
      failure,
      duration: endedAt === undefined ? undefined : endedAt - at,
    })),
    dropped: {
      'console messages': Math.min(logs.console.dropped, now.messages - before.messages - keptMessages),
      requests: Math.min(logs.network.dropped, now.requests - before.requests - requests.length),
    },
  };
}
