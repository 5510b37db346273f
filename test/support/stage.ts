import { BROWSER, useBrowser } from './browser.ts';

/** For calls that are meant to fail. Firefox is slower to give its first answer in a new document. */
export const BRIEFLY = { timeout: BROWSER === 'firefox' ? 1200 : 400 };

/** Notes in `clicks` the nearest id above each click's target, and gives pages `$` and `seen`. */
export const RECORDER = `<script>
  var clicks = [], seen = [], $ = (css) => document.querySelector(css);
  addEventListener('click', (event) => clicks.push(event.composedPath().find((node) => node.id)?.id ?? 'page'));
</script>`;

export const COVER = 'position:fixed;inset:0;z-index:9;background:#0008';

export const shadow = (html, mode = 'open') => `<template shadowrootmode="${mode}">${html}</template>`;

/** A browser whose pages record what happens to them. */
export function useStage() {
  const { site, vibe } = useBrowser();
  // One tab for all is much faster than a tab each. Its mouse must not hover over the next page.
  const open = async (route) => {
    await vibe().mouse.move(1279, 719);
    await vibe().go(site.serve(route));
    return vibe();
  };
  return {
    site,
    vibe,
    openPlain: open,
    open: (html) => open(RECORDER + html),
    /** An `<iframe>` of the same site, or with `elsewhere` of another. */
    frame: (html, { elsewhere = false, attributes = '' } = {}) =>
      `<iframe src="${site[elsewhere ? 'serveElsewhere' : 'serve'](RECORDER + html)}" ${attributes}></iframe>`,
  };
}
