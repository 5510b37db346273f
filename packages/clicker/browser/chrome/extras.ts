import { SANDBOX } from '../bidi.ts';
import type { Extras } from '../browser.ts';
import { watchForCrash } from './crashes.ts';
import { announcePopupsEarly } from './early-popups.ts';
import { dismissLostDialogs } from './lost-dialogs.ts';
import type { Mapper } from './mapper.ts';

export function chromeExtras({ browserCdp, cdpOf }: Mapper): Extras {
  announcePopupsEarly();
  return {
    async prepareTab(context, onCrash, watcher) {
      const cdp = await cdpOf(context);
      watchForCrash(cdp, onCrash);
      dismissLostDialogs(cdp, context);
      // Such are the navigations that a page intercepts through the Navigation API.
      cdp.on('Page.navigatedWithinDocument', ({ frameId, url, navigationType }) => {
        if (navigationType === 'other') watcher?.moved(frameId, url);
      });
      cdp.on('Page.windowOpen', ({ url }) => watcher?.opening(url));
      await cdp.sendCommand('Emulation.setFocusEmulationEnabled', { enabled: true });
    },
    async preload(context, source) {
      // BiDi's preload scripts would go to the frames of other sites too, most of which are never asked anything.
      await (await cdpOf(context)).sendCommand('Page.addScriptToEvaluateOnNewDocument', { source, worldName: SANDBOX });
    },
    async stopLoading(context) {
      await (await cdpOf(context)).sendCommand('Page.stopLoading');
    },
    async stopScript(context) {
      await (await cdpOf(context)).sendCommand('Runtime.terminateExecution');
    },
    async interceptFileChooser(context, enabled) {
      await (await cdpOf(context)).sendCommand('Page.setInterceptFileChooserDialog', { enabled });
    },
    async filterRequests(allows) {
      // BiDi intercepts target by target, and a new target may send its first request before it has been set up.
      browserCdp.on('Fetch.requestPaused', async ({ requestId, request, resourceType }) => {
        const answer = (await allows(request.url, resourceType === 'Document'))
          ? browserCdp.sendCommand('Fetch.continueRequest', { requestId })
          : browserCdp.sendCommand('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' });
        // The request may have been given up meanwhile.
        answer.catch(() => {});
      });
      await browserCdp.sendCommand('Fetch.enable', { patterns: [{ urlPattern: '*' }] });
    },
    async downloadInto(downloadPath, userContext) {
      // BiDi's own setting names files as the server suggests, and then one download overwrites another.
      await browserCdp.sendCommand('Browser.setDownloadBehavior', {
        behavior: 'allowAndName',
        downloadPath,
        eventsEnabled: true,
        browserContextId: userContext === 'default' ? undefined : userContext,
      });
    },
  };
}
