import type { Events } from '#protocol/events.ts';
import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import type { Tab } from './tab.ts';

export type Dialog = Events['dialog'];

let count = 0;

export function dialogIsOpen({ type, message }: Dialog): Failure {
  return new Failure(
    'unexpected alert open',
    `The page’s ${type} dialog ${quote(message, 300)} is open, and must be answered first: accept or dismiss it.`,
  );
}

/**
 * The alert, confirm, prompt or beforeunload dialog of a tab. While one is open the page does nothing, so each has
 * someone to answer it: the client's handler while the action waits, the next call, or else the engine at once.
 */
export class Dialogs {
  open: Dialog | undefined;
  /** The open dialog waits for a later call. Calls that need the page fail meanwhile. */
  isHeld = false;
  /** How many calls wait for the next dialog, in order to answer it themselves. */
  awaited = 0;
  #promptContext = '';

  constructor(private readonly tab: Tab) {}

  opened(context: string, details: Omit<Dialog, 'id' | 'context'>): void {
    const { tab } = this;
    const dialog = { ...details, id: ++count, context: tab.context };
    const { dialogs } = tab.session.options;
    this.open = dialog;
    this.#promptContext = context;
    // In someone's own browser, a dialog that no call of ours brought about is theirs to answer.
    const isTheirs = tab.session.browser.isBorrowed && ![...tab.session.calls].some((call) => call.isOn(tab));
    this.isHeld = dialogs === 'hold' || ((this.awaited > 0 || isTheirs === true) && !tab.subscribed.has('dialog'));
    tab.emit({ name: 'dialog', params: dialog });
    if (this.isHeld) {
      for (const call of tab.session.calls) {
        if (call.isOn(tab) && (call.sent || dialogs === 'hold')) call.abort(dialogIsOpen(dialog));
      }
    } else if (dialogs !== 'leave' && !tab.subscribed.has('dialog')) this.answer().catch(() => {});
  }

  closed(): void {
    this.open = undefined;
    this.isHeld = false;
  }

  /** With no answer given, leaving a page is allowed and any other question is dismissed. */
  async answer(accept = this.open?.type === 'beforeunload', text = this.open?.defaultValue): Promise<void> {
    const userText = accept && this.open?.type === 'prompt' ? text : undefined;
    this.closed();
    await this.tab.session.bidi.send('browsingContext.handleUserPrompt', {
      context: this.#promptContext,
      accept,
      userText,
    });
  }
}
