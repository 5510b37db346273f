import { stat } from 'node:fs/promises';
import { messageOf } from '#protocol/failure.ts';
import { type Acted, attemptOn, beginInput, perform } from './action.ts';
import type { Call } from './call.ts';
import { pathToRead } from './files.ts';
import { clicking } from './gestures.ts';
import type { Handlers } from './handler.ts';
import { interceptChoosers } from './page-events.ts';
import { pointAt } from './pointer.ts';

const CHOOSER_MS = 2000;

async function checkedPaths(call: Call, files: string[]): Promise<string[]> {
  const paths = await Promise.all(files.map((file) => pathToRead(call, file)));
  for (const path of paths) {
    if (!(await stat(path)).isFile()) throw call.fail('invalid argument', `${path} is a folder, not a file.`);
  }
  return paths;
}

async function putFiles(
  call: Call,
  { context, sharedId }: { context: string; sharedId: string },
  files: string[],
): Promise<void> {
  beginInput(call);
  const put = call.session.bidi.send('input.setFiles', { context, element: { sharedId }, files });
  await call.finish(put.catch((error: unknown) => Promise.reject(call.fail('action failed', `${messageOf(error)}.`))));
}

async function answerChooser(call: Call, files: string[]): Promise<void> {
  const { chooser } = call.tab;
  if (!chooser) throw call.fail('action failed', 'no file chooser is open.');
  await putFiles(call, chooser, files);
  call.tab.chooser = undefined;
}

export async function setFiles(call: Call, selector: string, given: string[]): Promise<Acted> {
  const { tab } = call;
  const files = await checkedPaths(call, given);
  return perform(call, async () => {
    const direct = await attemptOn(
      call,
      { selector, probe: 'aimUpload', argument: { count: files.length } },
      async ({ key, isInput }, frame) => {
        if (isInput) await putFiles(call, { context: frame.context, ...(await frame.handleOf(call, key)) }, files);
        return undefined;
      },
    );
    if (call.sent) return direct;
    tab.chooser = undefined;
    using _ = interceptChoosers(tab, direct.frame.context);
    const clicked = await attemptOn(
      call,
      { selector, probe: 'aimPointer', argument: { gesture: 'click' } },
      (aim, frame) => pointAt(call, frame, aim, 'click', (point) => clicking(point, {})),
    );
    call.note('it was clicked, and no file chooser opened.');
    if (!(await tab.until(call, () => tab.chooser !== undefined, CHOOSER_MS))) {
      throw call.fail('action failed', 'it is no file input. It was clicked, and no file chooser opened.');
    }
    await answerChooser(call, files);
    return clicked;
  });
}

export const uploads = {
  setFiles: ({ selector, files }, call) => setFiles(call, selector, files),
  chooseFiles: ({ files }, call) =>
    perform(call, async () => {
      call.goal = 'choose the files';
      await answerChooser(call, await checkedPaths(call, files));
      return { frame: call.tab.top };
    }),
} satisfies Partial<Handlers>;
