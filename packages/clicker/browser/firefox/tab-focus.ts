import { type Bidi, SANDBOX } from '../bidi.ts';

/**
 * Gives a function that hands a tab the focus. Firefox starts with it in the address bar, and rich text and frames take
 * no keys in a tab that lacks it.
 */
export function tabFocus(bidi: Bidi): (context: string) => Promise<void> {
  let front: string | undefined;
  for (const event of ['browsingContext.contextCreated', 'browsingContext.contextDestroyed'] as const) {
    bidi.on(event, ({ parent }) => {
      if (!parent) front = undefined;
    });
  }
  return async (context) => {
    if (front === context) return;
    front = context;
    try {
      await bidi.send('browsingContext.activate', { context });
      const target = { context, sandbox: SANDBOX };
      await bidi.send('script.evaluate', {
        expression: 'document.hasFocus() || window.focus()',
        target,
        awaitPromise: false,
      });
    } catch {
      // A tab that is gone fails the action's next step, in better words.
      front = undefined;
    }
  };
}
