import { Failure } from '#protocol/failure.ts';
import type { HeaderMap } from '#protocol/traffic.ts';
import { type Throttling, throttle } from '../../browser/chrome/throttle.ts';
import type { Call } from '../call.ts';
import type { Handlers } from '../handler.ts';
import type { Session } from '../session.ts';
import type { Tab } from '../tab.ts';
import { wireHeaders } from './headers.ts';

const PRESETS = {
  '3g': { latency: 2000, download: 400, upload: 400 },
  'slow-4g': { latency: 560, download: 1440, upload: 675 },
  '4g': { latency: 165, download: 8100, upload: 1350 },
};

interface Link {
  offline: boolean;
  throttling?: Throttling;
}

const links = new WeakMap<Session | Tab, Link>();
const watched = new WeakSet<Session>();

/** The page for which a setting is meant. An agent's is for all, since its clicks open tabs that it cannot prepare. */
export function scopeOf(call: Call): Tab | undefined {
  return call.session.options.isAgent ? undefined : call.tab;
}

function contextsOf(tab: Tab | undefined): { contexts?: [string] } {
  return tab ? { contexts: [tab.context] } : {};
}

function linkOf(call: Call): Link {
  return links.getOrInsertComputed(scopeOf(call) ?? call.session, () => ({ offline: false }));
}

export async function sendExtraHeaders(session: Session, headers: HeaderMap, tab?: Tab): Promise<void> {
  await session.bidi.send('network.setExtraHeaders', { headers: wireHeaders(headers), ...contextsOf(tab) });
}

async function applyThrottling(call: Call, { offline, throttling }: Link): Promise<void> {
  const { session } = call;
  const scope = scopeOf(call);
  const frames = (scope ? [scope] : [...session.tabs.values()]).flatMap((tab) => [...tab.frames.keys()]);
  const apply = (context: string): Promise<void> =>
    throttle(session.browser, context, offline, throttling).catch((error: unknown) => {
      if (context === call.tab.context) throw Failure.from(error);
    });
  await call.finish(Promise.all(frames.map(apply)));
}

/** Throttling is a setting of one process, and a new tab or a frame of another site has its own. */
function throttleNewcomers(session: Session): void {
  if (watched.has(session)) return;
  watched.add(session);
  const apply = ({ context }: { context: string }): void => {
    const tab = session.tabHolding(context);
    const link = (tab && links.get(tab)) ?? links.get(session);
    if (!link?.throttling) return;
    tab?.beforeInput(() => throttle(session.browser, context, link.offline, link.throttling)).catch(() => {});
  };
  session.bidi.on('browsingContext.contextCreated', apply);
  session.bidi.on('browsingContext.navigationCommitted', apply);
}

/** What all requests carry, and the line that they go over. */
export const conditions = {
  setExtraHeaders: async ({ headers }, call) => {
    call.goal = 'set the headers';
    await call.finish(sendExtraHeaders(call.session, headers, scopeOf(call)));
    return {};
  },
  setOffline: async ({ offline }, call) => {
    call.goal = offline ? 'go offline' : 'go online';
    await call.finish(
      call.session.bidi.send('emulation.setNetworkConditions', {
        networkConditions: offline ? { type: 'offline' } : null,
        ...contextsOf(scopeOf(call)),
      }),
    );
    const link = Object.assign(linkOf(call), { offline });
    // Chrome has one setting for both.
    if (link.throttling) await applyThrottling(call, link);
    return {};
  },
  throttle: async ({ preset, ...given }, call) => {
    const base: Throttling = preset ? PRESETS[preset] : {};
    const { latency = base.latency, download = base.download, upload = base.upload } = given;
    const throttling = latency || download || upload ? { latency, download, upload } : undefined;
    const link = linkOf(call);
    await applyThrottling(call, { ...link, throttling });
    link.throttling = throttling;
    throttleNewcomers(call.session);
    return {};
  },
} satisfies Partial<Handlers>;
