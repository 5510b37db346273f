import type { Extras } from './browser.ts';
import type { Mapper } from './mapper.ts';

export function chromeExtras({ browserCdp, cdpOf }: Mapper): Extras {
  return {
    async prepareTab(context, onCrash) {
      const cdp = await cdpOf(context);
      cdp.on('Inspector.targetCrashed', onCrash);
      await cdp.sendCommand('Emulation.setFocusEmulationEnabled', { enabled: true });
    },
    async stopLoading(context) {
      await (await cdpOf(context)).sendCommand('Page.stopLoading');
    },
    async interceptFileChooser(context, enabled) {
      await (await cdpOf(context)).sendCommand('Page.setInterceptFileChooserDialog', { enabled });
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
