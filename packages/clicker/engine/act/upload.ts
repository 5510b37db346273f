import { stat } from 'node:fs/promises';
import { hasCode, messageOf } from '#protocol/failure.ts';
import { SANDBOX } from '../../browser/bidi.ts';
import type { Call } from '../call.ts';
import { pathToRead } from '../files.ts';
import type { Handlers } from '../handler.ts';
import { interceptChoosers } from '../page-events.ts';
import { type Acted, attemptOn, beginInput, perform } from './action.ts';
import { clicking } from './gestures.ts';
import { pointAt } from './pointer.ts';

const CHOOSER_MS = 2000;

interface FileInput {
  context: string;
  sharedId: string;
}

function checkedPaths(call: Call, files: string[]): Promise<string[]> {
  return Promise.all(files.map((file) => pathToRead(call, file)));
}

/** Calls a function of the input in the isolated world. The input of a chooser may be in no document. */
async function askInput(call: Call, { context, sharedId }: FileInput, functionDeclaration: string): Promise<unknown> {
  const target = { context, sandbox: SANDBOX };
  const outcome = await call.session.bidi
    .send('script.callFunction', { functionDeclaration, target, arguments: [{ sharedId }], awaitPromise: true })
    .catch(() => Promise.reject(call.fail('action failed', 'its file input is gone.')));
  return outcome.type === 'success' && 'value' in outcome.result ? outcome.result.value : undefined;
}

const TAKES = `(input) => input.webkitdirectory ? 'folder' : input.multiple ? 'files' : 'file'`;
const ANSWERED = `(input) => new Promise((resolve) => { for (const type of ['change', 'cancel']) input.addEventListener(type, () => resolve(), { once: true }); })`;

/** The browser takes a folder for a file and a file for a folder without a word, and uploads nothing. */
async function checkKinds(call: Call, takes: unknown, paths: string[]): Promise<void> {
  for (const path of paths) {
    const isFolder = (await stat(path)).isDirectory();
    if (isFolder === (takes === 'folder')) continue;
    throw call.fail(
      'invalid argument',
      `${path} is ${isFolder ? 'a folder, not a file' : 'a file, and it takes a folder'}.`,
    );
  }
  if (paths.length > 1 && takes !== 'files') {
    throw call.fail('action failed', `it takes one ${takes}, and ${paths.length} were given.`);
  }
}

async function putFiles(call: Call, input: FileInput, files: string[]): Promise<void> {
  const { context, sharedId } = input;
  const takes = await call.finish(askInput(call, input, TAKES));
  await checkKinds(call, takes, files);
  const { files: access } = call.session.browser;
  const paths = access ? await call.wait(Promise.all(files.map((file) => access.send(file)))) : files;
  // A folder is listed in the background.
  const listed = takes === 'folder' && files.length > 0 ? askInput(call, input, ANSWERED).catch(() => {}) : undefined;
  beginInput(call);
  const put = call.session.bidi.send('input.setFiles', { context, element: { sharedId }, files: paths });
  await call.finish(
    put.catch((error: unknown) =>
      Promise.reject(
        call.fail(hasCode(error, 'unsupported operation') ? error.code : 'action failed', `${messageOf(error)}.`),
      ),
    ),
  );
  if (listed) await call.wait(listed);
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
