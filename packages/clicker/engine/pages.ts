import { hasCode } from '#protocol/failure.ts';
import { VERSION } from '#protocol/version.ts';
import { acrossNavigations } from './frame.ts';
import type { Handlers } from './handler.ts';
import { whenReadable } from './settle.ts';

/** Opening, closing and reading whole pages. */
export const pages = {
  hello: (_, { tab }) => ({ version: VERSION, context: tab.context }),
  newPage: async ({ isolated = false }, call) => ({
    context: (await call.finish(call.session.newTab(isolated))).context,
  }),
  pages: (_, { session }) => ({
    pages: [...session.tabs.values()].map(({ context, loading }) => ({ context, url: loading.url })),
  }),
  closePage: async (_, call) => {
    const { session, tab } = call;
    const { context } = tab;
    // Closing the page ends every call on it, this one included.
    await call.finish(session.bidi.send('browsingContext.close', { context })).catch((error: unknown) => {
      if (!hasCode(error, 'no such frame')) throw error;
    });
    session.drop(context);
    return {};
  },
  bringToFront: async (_, call) => {
    await call.finish(call.session.bidi.send('browsingContext.activate', { context: call.tab.context }));
    return {};
  },
  setViewport: async ({ width, height }, call) => {
    const { context, top } = call.tab;
    await call.finish(call.session.bidi.send('browsingContext.setViewport', { context, viewport: { width, height } }));
    await acrossNavigations(call, () => top.run(call, 'nextFrame'));
    return {};
  },
  url: async (_, call) => {
    await whenReadable(call);
    return { value: call.tab.loading.url };
  },
  title: (_, call) =>
    acrossNavigations(call, async () => {
      await whenReadable(call);
      return { value: (await call.tab.top.run(call, 'location')).title };
    }),
  content: (_, call) =>
    acrossNavigations(call, async () => {
      await whenReadable(call);
      return { value: await call.tab.top.run(call, 'content') };
    }),
} satisfies Partial<Handlers>;
