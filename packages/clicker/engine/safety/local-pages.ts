import { log } from '../../log.ts';
import type { Session } from '../session.ts';

/** Pages that show the machine's files, or that have the browser's own powers. */
const LOCAL = /^(file|chrome|edge|devtools|view-source):/i;

/**
 * The last line of defence for a remote client's browser, behind the checks of each command and the browser's own rule
 * that the web cannot lead to such a page. If one opens all the same, the browser is closed.
 */
export function closeOnLocalPages({ bidi, browser }: Session): void {
  bidi.on('browsingContext.navigationCommitted', ({ url }) => {
    if (!LOCAL.test(url) || browser.gone.aborted) return;
    log.warn('A remote client’s browser reached a local page, and was closed.');
    void browser.close();
  });
}
