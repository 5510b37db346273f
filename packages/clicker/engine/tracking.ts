import type { Protocol } from 'chromium-bidi';
import type { EventName, EventParams } from '../browser/bidi.ts';
import type { Loading } from './loading.ts';
import type { Session } from './session.ts';
import type { Tab } from './tab.ts';

type Trackers = { [Name in EventName]?: (params: EventParams<Name>, tab: Tab, loading: Loading) => void };

function downloadId(
  params: Protocol.BrowsingContext.DownloadWillBeginParams | Protocol.BrowsingContext.DownloadEndParams,
): string {
  return String(Reflect.get(params, 'download') ?? params.navigation);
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
  'browsingContext.domContentLoaded': (_params, _, loading) => {
    loading.stage = 'domcontentloaded';
  },
  'browsingContext.load': (_params, _, loading) => {
    loading.stage = 'load';
    loading.loads++;
  },
  'browsingContext.userPromptOpened': ({ context, type, message, defaultValue = '' }, tab) =>
    tab.dialogs.opened(context, { type, message, defaultValue }),
  'browsingContext.userPromptClosed': (_, tab) => tab.dialogs.closed(),
  'browsingContext.downloadWillBegin': (params, tab, loading) => {
    const { url, suggestedFilename, navigation } = params;
    const id = downloadId(params);
    loading.ended(navigation);
    tab.session.downloads.began(id, suggestedFilename);
    tab.emit({ name: 'download', params: { context: tab.context, id, url, suggestedFilename } });
  },
  'input.fileDialogOpened': ({ context, element, multiple }, tab) => {
    tab.chooser = element && { context, sharedId: element.sharedId };
    tab.emit({ name: 'filechooser', params: { context: tab.context, multiple } });
  },
  'network.beforeRequestSent': ({ context, request: { request, url, method } }, tab) =>
    tab.requests.began(request, { context: context ?? '', url, method }),
  'network.responseStarted': ({ navigation, request, response }, tab, loading) => {
    if (navigation) loading.answered(navigation, response.status);
    // A stream stays open by design.
    if (/^(text\/event-stream|video\/|audio\/)/.test(response.mimeType)) tab.requests.ended(request.request);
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
  await bidi.send('session.subscribe', {
    events: ['browsingContext.contextCreated', 'browsingContext.downloadEnd', ...names],
  });
}
