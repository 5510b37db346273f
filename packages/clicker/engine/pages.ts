import { Failure, hasCode } from '#protocol/failure.ts';
import { VERSION } from '#protocol/version.ts';
import { acrossNavigations } from './frame.ts';
import type { Handlers } from './handler.ts';
import { whenReadable } from './navigation/settle.ts';
import { finishRecordings } from './records/video.ts';
import { emulatorOf } from './state/emulator.ts';

const CLOSE_AGAIN_MS = 1000;

/** Opening, closing and reading whole pages. */
export const pages = {
  hello: ({ version = VERSION }, { tab }) => {
    if (version.split('.')[0] !== VERSION.split('.')[0]) {
      const message = `The client is version ${version}, and the clicker binary is ${VERSION}. Use the same major version of both.`;
      throw new Failure('connection failed', message);
    }
    return { version: VERSION, context: tab.context };
  },
  newPage: async ({ isolated = false }, call) => {
    const { context, userContext } = await call.finish(call.session.newTab(isolated));
    if (isolated) await call.finish(emulatorOf(call.session).prepare(userContext));
    return { context };
  },
  pages: async (_, call) => {
    const { tabs } = call.session;
    await Promise.all([...tabs.values()].map((tab) => tab.popups.arrived(call)));
    return { pages: [...tabs.values()].map(({ context, loading }) => ({ context, url: loading.url })) };
  },
  closePage: async (_, call) => {
    call.goal = 'close the page';
    const { session, tab } = call;
    const { context } = tab;
    await finishRecordings(session.browser, context);
    const close = (): Promise<boolean> => session.bidi.send('browsingContext.close', { context }).then(() => true);
    try {
      // Chrome forgets the request if the page changes its document meanwhile.
      while (!(await call.finish(Promise.race([close(), Bun.sleep(CLOSE_AGAIN_MS)]))));
    } catch (error) {
      // Closing the page ends every call on it, this one included.
      if (!hasCode(error, 'no such frame') && session.tabs.has(context)) throw error;
    }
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
