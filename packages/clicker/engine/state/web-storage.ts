import { quote } from '#protocol/text.ts';
import { SANDBOX } from '../../browser/bidi.ts';
import type { Call } from '../call.ts';
import type { Handlers } from '../handler.ts';
import { whenReadable } from '../navigation/settle.ts';

/** Gives JSON, which carries a lone surrogate unharmed. An item named `getItem` or `key` must not hide the method. */
export const listItems = `(storage) => {
  const { key, getItem } = Storage.prototype;
  const names = Array.from({ length: storage.length }, (_, index) => key.call(storage, index)).sort();
  return JSON.stringify(names.map((name) => ({ name, value: getItem.call(storage, name) })));
}`;

/** Calls a function with the page's storage, out of reach of the page's own patches, and gives the text it returns. */
async function withStorage(call: Call, kind: 'local' | 'session' = 'local', source: string): Promise<string> {
  call.goal = `use the page’s ${kind} storage`;
  await whenReadable(call);
  const { context, loading } = call.tab;
  const answer = await call.finish(
    call.session.bidi.send('script.callFunction', {
      functionDeclaration: `() => (${source})(${kind}Storage)`,
      target: { context, sandbox: SANDBOX },
      awaitPromise: false,
    }),
  );
  if (answer.type === 'success') return answer.result.type === 'string' ? answer.result.value : '';
  const reason = /^(https?|file):/.test(loading.url)
    ? quote(answer.exceptionDetails.text, 300)
    : `${quote(loading.url)} has none. Go to the site first.`;
  throw call.fail('action failed', reason);
}

function calling(method: string, ...args: string[]): string {
  return `(storage) => Storage.prototype.${method}.apply(storage, ${JSON.stringify(args)})`;
}

export const webStorage = {
  storage: async ({ name, kind }, call) => {
    const items: { name: string; value: string }[] = JSON.parse(await withStorage(call, kind, listItems));
    return { items: items.filter((item) => name === undefined || item.name === name) };
  },
  setStorage: async ({ name, value, kind }, call) => {
    await withStorage(call, kind, calling('setItem', name, value));
    return {};
  },
  clearStorage: async ({ name, kind }, call) => {
    await withStorage(call, kind, name === undefined ? calling('clear') : calling('removeItem', name));
    return {};
  },
} satisfies Partial<Handlers>;
