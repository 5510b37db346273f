import { copyFile } from 'node:fs/promises';
import type { EventName } from '#protocol/events.ts';
import { messageOf } from '#protocol/failure.ts';
import { beginInput, perform } from './act/action.ts';
import { pathToWrite } from './files.ts';
import type { Handlers } from './handler.ts';
import { logsOf } from './network/logs.ts';
import type { Tab, TabEvent } from './tab.ts';

const interceptions = new WeakMap<Tab, number>();
const subscriptions = new WeakMap<Tab, Disposable>();

/** Keeps the browser from showing file choosers for as long as someone means to answer them. */
export function interceptChoosers(tab: Tab, context = tab.context): Disposable {
  const count = (change: number): void => {
    interceptions.set(tab, (interceptions.get(tab) ?? 0) + change);
    const apply = (): Promise<void> =>
      tab.session.browser.extras.interceptFileChooser(context, Boolean(interceptions.get(tab)));
    tab.beforeInput(apply).catch(() => {});
  };
  count(1);
  return { [Symbol.dispose]: () => count(-1) };
}

/** The console and the network are followed only once someone wants news of them. */
function startSources({ session }: Tab, events: EventName[]): Promise<unknown> {
  const logs = logsOf(session);
  return Promise.all([
    events.some((name) => name === 'console' || name === 'pageerror') && logs.console.start(),
    events.some((name) => name.startsWith('request') || name === 'response') && logs.network.start(),
  ]);
}

/** What a page announces, and the answers to it. */
export const pageEvents = {
  subscribe: async ({ events }, { tab }) => {
    tab.subscribed = new Set(events);
    const earlier = subscriptions.get(tab);
    subscriptions.delete(tab);
    if (tab.subscribed.has('filechooser')) subscriptions.set(tab, interceptChoosers(tab));
    earlier?.[Symbol.dispose]();
    await startSources(tab, events);
    return {};
  },
  waitForEvent: async ({ event }, call) => {
    const { tab } = call;
    call.goal = `see a ${event} event`;
    call.note('none came.');
    if (tab.lost) throw tab.lost;
    const { promise, resolve } = Promise.withResolvers<TabEvent['params']>();
    using _listening = tab.listen(({ name, params }) => name === event && resolve(params));
    using _intercepting = event === 'filechooser' ? interceptChoosers(tab) : undefined;
    let came: TabEvent['params'] | undefined;
    void promise.then((params) => {
      came = params;
    });
    if (event === 'dialog') tab.dialogs.awaited++;
    try {
      const [params] = await call.wait(Promise.all([promise, startSources(tab, [event])]));
      return { params };
    } catch (error) {
      // A close or a crash ends every call on the page, this one included.
      if (came) return { params: came };
      throw error;
    } finally {
      if (event === 'dialog') tab.dialogs.awaited--;
    }
  },
  dialog: ({ accept, text, id }, call) =>
    perform(call, async () => {
      const { dialogs, top } = call.tab;
      call.goal = 'answer the dialog';
      if (!dialogs.open || (id !== undefined && id !== dialogs.open.id)) {
        throw call.fail('action failed', id === undefined ? 'none is open.' : 'it has been answered already.');
      }
      // With a handler, the action that opened the dialog is still there to see what comes of it.
      if (dialogs.isHeld) beginInput(call);
      await call.finish(dialogs.answer(accept ?? (text === undefined ? undefined : true), text));
      return { frame: top };
    }),
  download: async ({ id, saveAs }, call) => {
    call.goal = 'finish the download';
    call.note('it is still running.');
    const path = await call.wait(call.session.downloads.pathOf(id));
    if (saveAs === undefined) return { path };
    const copy = await pathToWrite(call, saveAs);
    await copyFile(path, copy).catch((error: unknown) => {
      throw call.fail('invalid argument', `${messageOf(error)}.`);
    });
    return { path: copy };
  },
} satisfies Partial<Handlers>;
