import type { Protocol } from 'chromium-bidi';
import { quote } from '#protocol/text.ts';
import { bringsPrompt } from '../browser/app-links.ts';
import type { EventName, EventParams } from '../browser/bidi.ts';
import type { Loading, Stage } from './navigation/loading.ts';
import type { Session } from './session.ts';
import type { Tab } from './tab.ts';

type Trackers = { [Name in EventName]?: (params: EventParams<Name>, tab: Tab, loading: Loading) => void };

function downloadId(
  params: Protocol.BrowsingContext.DownloadWillBeginParams | Protocol.BrowsingContext.DownloadEndParams,
): string {
  return String(Reflect.get(params, 'download') ?? params.navigation);
}

const ABORTED = 'browsingContext.navigationAborted';
const REQUESTED = 'goog:cdp.Page.frameRequestedNavigation';
const SMALL_BODY_BYTES = 65_536;

/** A stream stays open by design. A small body comes with its headers, but has no end until the page reads it. */
function mayNeverEnd({ mimeType, headers }: Protocol.Network.ResponseData): boolean {
  const length = headers.find(({ name }) => name.toLowerCase() === 'content-length')?.value.value;
  return /^(text\/event-stream|video\/|audio\/)/.test(mimeType) || Number(length) <= SMALL_BODY_BYTES;
}

function reached(stage: Stage): Trackers['browsingContext.load'] {
  return ({ url }, tab, loading) => {
    // The browser may leave out the commit of a popup's first document, and then this is the first news of it.
    const isFirst = tab.opener && loading === tab.loading && loading.commits === 0;
    if (isFirst && !/^(about:|$)/.test(url)) loading.committed(url);
    loading.reached(stage);
  };
}

/** What each of the browser's events changes in a tab. */
const trackers: Trackers = {
  'browsingContext.contextDestroyed': ({ context }, tab) => tab.session.drop(context),
  'browsingContext.navigationStarted': ({ navigation, url }, _, loading) => loading.started(navigation, url),
  'browsingContext.navigationCommitted': ({ context, url }, tab, loading) => {
    loading.committed(url);
    tab.session.refs.forget(context);
    tab.requests.forget(context === tab.context ? undefined : context);
    if (context === tab.context) tab.top.documentChanged();
  },
  'browsingContext.navigationFailed': ({ navigation }, _, loading) => loading.ended(navigation),
  'browsingContext.navigationAborted': ({ navigation }, _, loading) => loading.ended(navigation),
  'browsingContext.fragmentNavigated': ({ navigation, url }, _, loading) => {
    loading.ended(navigation);
    loading.moved(url);
  },
  'browsingContext.historyUpdated': ({ url }, _, loading) => loading.moved(url),
  'browsingContext.domContentLoaded': reached('domcontentloaded'),
  'browsingContext.load': reached('load'),
  'browsingContext.userPromptOpened': ({ context, type, message, defaultValue = '' }, tab) =>
    tab.dialogs.opened(context, { type, message, defaultValue }),
  'browsingContext.userPromptClosed': ({ type, accepted }, tab, loading) => {
    tab.dialogs.closed();
    if (type === 'beforeunload' && !accepted) for (const kept of [loading, tab.loading]) kept.refused();
  },
  'browsingContext.downloadWillBegin': (params, tab, loading) => {
    const { url, suggestedFilename, navigation } = params;
    const id = downloadId(params);
    loading.ended(navigation);
    loading.diversion = `It started the download of ${quote(suggestedFilename)}.`;
    // For a frame that has changed its process, the browser reports each download twice.
    if (tab.session.downloads.has(id)) return;
    tab.session.downloads.began(id, suggestedFilename);
    // A tab that was opened only for a download closes at once, so the download is its opener's.
    const owner = (tab.loading.commits === 0 && tab.opener) || tab;
    owner.emit({ name: 'download', params: { context: owner.context, id, url, suggestedFilename } });
  },
  'input.fileDialogOpened': ({ context, element, multiple }, tab) => {
    tab.chooser = element && { context, sharedId: element.sharedId };
    tab.emit({ name: 'filechooser', params: { context: tab.context, multiple } });
  },
  'network.beforeRequestSent': ({ context, navigation, request: { request, url, method, headers } }, tab) => {
    if (navigation && bringsPrompt(url)) tab.appLink = url;
    // An event stream may keep even its headers back until it has something to say.
    const isStream = headers.some(({ name, value }) => /^accept$/i.test(name) && value.value === 'text/event-stream');
    if (!isStream) tab.requests.began(request, { context: context ?? '', url, method });
  },
  'network.responseStarted': ({ navigation, request, response }, tab, loading) => {
    const refresh = response.headers.find(({ name }) => /^refresh$/i.test(name));
    if (navigation) loading.answered(navigation, response.status, refresh?.value.value);
    if (mayNeverEnd(response)) tab.requests.ended(request.request);
  },
  'network.responseCompleted': ({ request }, tab) => tab.requests.ended(request.request),
  'network.fetchError': ({ navigation, request, errorText }, tab, loading) => {
    if (navigation) loading.failed(navigation, request.url, errorText);
    tab.requests.ended(request.request);
  },
};

/** Subscribes to the browser's events, and keeps the session's tabs up to date with them. */
export async function trackBrowser(session: Session): Promise<void> {
  const { bidi } = session;
  const track = <Name extends EventName>(name: Name): void =>
    void bidi.on(name, (params) => {
      const context: string | null = Object(params).context ?? null;
      const tab = session.tabHolding(context);
      const loading = tab?.frames.get(context ?? '');
      if (tab && loading) trackers[name]?.(params, tab, loading);
      tab?.notify();
    });
  const names = Object.keys(trackers) as EventName[];
  names.forEach(track);
  bidi.on('browsingContext.contextCreated', (info) => session.adopt(info));
  // A download outlives its tab.
  bidi.on('browsingContext.downloadEnd', (params) =>
    session.downloads.ended(downloadId(params), params.status === 'complete' ? params.filepath : null),
  );
  // Chrome's renderer tells this before it answers the script that asked. The navigation's start is told later.
  bidi.on(REQUESTED, ({ params }) => {
    const { frameId, disposition, url } = Object(params);
    if (disposition === 'currentTab') session.tabHolding(frameId)?.frames.get(frameId)?.asked(url);
  });
  const usual = names.filter((name) => name !== ABORTED);
  await Promise.all([
    bidi.send('session.subscribe', {
      events: ['browsingContext.contextCreated', 'browsingContext.downloadEnd', ...usual],
    }),
    // Firefox does not know this one, and reports such a navigation as failed.
    bidi.send('session.subscribe', { events: [ABORTED] }).catch(() => {}),
    bidi.send('session.subscribe', { events: [REQUESTED] }).catch(() => {}),
  ]);
}
