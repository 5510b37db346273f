import type { Capture, Line } from '#injected/agent/lines.ts';
import { announceListeners, announceTimers } from '#injected/agent/main-world.ts';
import type { Key } from '#injected/types.ts';
import { evaluateAsConsole } from '../../browser/chrome/listeners.ts';
import type { Call } from '../call.ts';
import type { Frame } from '../frame.ts';
import { safetyOf } from '../safety/safety.ts';

/** A frame that is stuck, as an advertisement's may be, must not hide the page around it. */
const FRAME_LIMIT_MS = 2500;

export interface PageLine extends Line {
  /** The document that it is from, which gives its keys their meaning. */
  source: Frame;
  /** Its place in the whole view. */
  index: number;
}

/** A whole snapshot, before anything is left out. */
export interface View extends Omit<Capture, 'lines' | 'passwords'> {
  lines: PageLine[];
}

/** What a frame gives, or nothing if it is gone or stuck. */
export async function fromChild<T>(
  call: Call,
  frame: Frame,
  key: Key,
  read: (child: Frame) => Promise<T>,
): Promise<T | undefined> {
  const { promise: givenUp, resolve } = Promise.withResolvers<undefined>();
  const timer = setTimeout(resolve, FRAME_LIMIT_MS);
  const answer = frame.child(call, key).then((child) => child && read(child));
  try {
    return await Promise.race([answer.catch(() => undefined), givenUp]);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Takes the lines of a document or an element, with those of its frames in their places. With `acting`, the page also
 * learns whether its changes from now on may be an action's doing.
 */
export async function captureView(call: Call, frame: Frame, root: Key | null, acting: boolean | null): Promise<View> {
  const { bidi } = call.session;
  await frame.start(call);
  const announcers = acting ? [announceListeners, announceTimers] : [announceListeners];
  await call.finish(evaluateAsConsole(bidi, frame.context, announcers.map((source) => `(${source})();`).join('')));
  const { lines, passwords, ...about } = await frame.run(call, 'capture', root, acting);
  if (call.session.options.isAgent)
    for (const password of passwords) safetyOf(call.session)?.scrubber.addPassword(password);

  const inside = await Promise.all(
    lines.flatMap(({ frame: key }) =>
      key ? fromChild(call, frame, key, (child) => captureView(call, child, null, acting)) : [],
    ),
  );
  const merged: PageLine[] = [];
  for (const line of lines) {
    const view = line.frame ? inside.shift() : undefined;
    merged.push({
      ...line,
      index: merged.length,
      source: frame,
      text: line.frame && !view ? `${line.text} (does not answer)` : line.text,
    });
    for (const inner of view?.lines ?? []) {
      merged.push({
        ...inner,
        index: merged.length,
        depth: line.depth + 1 + inner.depth,
        seen: line.seen && inner.seen,
      });
    }
  }
  return { ...about, lines: merged };
}

/** A line as it is shown, with refs in the place of its keys. */
export function lineText({ source, text, depth }: PageLine, indent = depth): string {
  return '  '.repeat(indent) + source.tab.session.refs.fillIn(source, text);
}
