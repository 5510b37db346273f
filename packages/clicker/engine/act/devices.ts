import type { Point } from '#injected/types.ts';
import type { InputEvent } from '../../browser/input.ts';
import { type Key, keyNamed, keysOfText } from '../../browser/keys.ts';
import type { Call } from '../call.ts';
import type { Handlers } from '../handler.ts';
import { type Acted, beginInput, perform } from './action.ts';
import { clicking, path, typing } from './gestures.ts';

/** So many keys go out together. Between batches, the deadline is heeded. */
const KEYS_AT_ONCE = 64;

/** Types keys in batches, or one by one if something must happen between them. */
export async function sendKeys(call: Call, keys: Key[], between?: () => Promise<unknown>): Promise<void> {
  const size = between ? 1 : KEYS_AT_ONCE;
  for (let sent = 0; sent < keys.length; sent += size) {
    if (sent > 0) {
      call.note(`only ${sent} of ${keys.length} keys were typed.`);
      await call.wait(between?.() ?? Promise.resolve());
    }
    await call.finish(call.tab.input.dispatch(typing(keys.slice(sent, sent + size))));
  }
}

function useDevices(call: Call, work: () => Promise<unknown>): Promise<Acted> {
  const { tab } = call;
  return perform(call, () =>
    tab.withInput(call, async () => {
      beginInput(call);
      await work();
      return { frame: tab.top };
    }),
  );
}

export function sendInput(call: Call, events: InputEvent[]): Promise<Acted> {
  return useDevices(call, () => call.finish(call.tab.input.dispatch(events)));
}

async function sendAt(call: Call, { x, y }: Point, events: InputEvent[]): Promise<Acted> {
  const { width, height } = await call.tab.top.run(call, 'viewport');
  if (x < 0 || y < 0 || x >= width || y >= height) {
    throw call.fail('invalid argument', `(${x}, ${y}) is outside the viewport, which is ${width}×${height}.`);
  }
  return sendInput(call, events);
}

export const devices = {
  keyDown: ({ key }, call) => sendInput(call, [{ type: 'keyDown', key: keyNamed(key) }]),
  keyUp: ({ key }, call) => sendInput(call, [{ type: 'keyUp', key: keyNamed(key) }]),
  keyboardType: ({ text, delay }, call) =>
    useDevices(call, () => sendKeys(call, keysOfText(text), delay ? () => Bun.sleep(delay) : undefined)),
  insertText: ({ text }, call) => sendInput(call, [{ type: 'insertText', text }]),
  mouseMove: ({ x, y, steps = 1 }, call) =>
    useDevices(call, async () => {
      const { input } = call.tab;
      // Moves that are sent together reach the page as one.
      for (const move of path(input.mouse, { x, y }, steps)) await call.finish(input.dispatch([move]));
    }),
  mouseDown: ({ button = 'left' }, call) => sendInput(call, [{ type: 'down', button, clickCount: 1 }]),
  mouseUp: ({ button = 'left' }, call) => sendInput(call, [{ type: 'up', button, clickCount: 1 }]),
  mouseClick: ({ x, y, ...options }, call) => sendAt(call, { x, y }, clicking({ x, y }, options)),
  mouseWheel: ({ deltaX, deltaY }, call) =>
    useDevices(call, async () => {
      await call.finish(call.tab.input.dispatch([{ type: 'wheel', deltaX, deltaY }]));
      // The scroll happens off the page's thread, which hears of it with the next frames.
      for (let frames = 0; frames < 2; frames++) await call.tab.top.run(call, 'nextFrame');
    }),
  touchTap: ({ x, y }, call) => sendAt(call, { x, y }, [{ type: 'tap', x, y }]),
} satisfies Partial<Handlers>;
