import { expect, test } from 'bun:test';
import { launchBrowser } from '../../packages/clicker/browser/chrome/launch.ts';
import { closeOnLocalPages } from '../../packages/clicker/engine/safety/local-pages.ts';
import { useFolders } from '../support/clicker.ts';

const newFolder = useFolders();

// No known route leads a remote client to such a page, so this drives the browser from behind the server's checks.
test('a browser that reaches a local page is closed before the page can be read', async () => {
  const browser = await launchBrowser({ headless: true });
  const { bidi } = browser;
  try {
    await bidi.send('session.new', { capabilities: {} });
    await bidi.send('session.subscribe', { events: ['browsingContext.navigationCommitted'] });
    closeOnLocalPages({ bidi, browser });
    const { context } = await bidi.send('browsingContext.create', { type: 'tab' });
    const go = (url) => bidi.send('browsingContext.navigate', { context, url, wait: 'complete' });
    await go('data:text/html,fine');
    await expect(go(`file://${newFolder()}`)).rejects.toThrow('closed');
    expect(browser.gone.aborted).toBe(true);
  } finally {
    await browser.close();
  }
});
