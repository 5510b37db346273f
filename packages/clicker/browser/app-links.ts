const OWN_SCHEMES = /^(https?|file|filesystem|about|data|blob|javascript|view-source|devtools|edge|chrome[\w-]*):/;

/** Whether the browser asks its user before it hands this URL to another program. It does not ask about mail. */
export function bringsPrompt(url: string): boolean {
  return !OWN_SCHEMES.test(url) && !url.startsWith('mailto:');
}

/**
 * A script that keeps a document from following links to other programs, such as `tel:`. A tab takes no input while
 * Chrome's prompt for one is open, and no command closes that.
 */
export const REFUSE_APP_LINKS = `window.navigation?.addEventListener?.('navigate', (event) => {
  if (!${OWN_SCHEMES}.test(event.destination.url) && !event.destination.sameDocument) event.preventDefault();
});`;
