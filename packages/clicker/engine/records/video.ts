import { rename, rm, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { messageOf } from '#protocol/failure.ts';
import type { Params, Result } from '#protocol/table.ts';
import type { Browser } from '../../browser/browser.ts';
import { startChromeRecorder } from '../../browser/chrome/recorder.ts';
import { findFfmpeg, startFfmpegRecorder } from '../../browser/ffmpeg-recorder.ts';
import type { Recorder, VideoSettings } from '../../browser/recorder.ts';
import { firstAtExit } from '../../shutdown.ts';
import type { Call } from '../call.ts';
import { pathToWrite } from '../files.ts';
import { acrossNavigations } from '../frame.ts';
import type { Tab } from '../tab.ts';
import { save } from './save.ts';

interface Recording {
  path: string;
  /** Ends it, once, and puts the file in its place. */
  finish(): Promise<void>;
}

/** A recording stays here after its page has closed, until someone asks for it. */
const byBrowser = new WeakMap<Browser, Map<string, Recording>>();
const FINISH_LIMIT_MS = 10_000;

async function startRecorder(call: Call, path: string): Promise<Recorder> {
  const { browser } = call.session;
  const { context, top } = call.tab;
  const view = await acrossNavigations(call, () => top.run(call, 'viewport'));
  const even = (pixels: number): number => Math.max(2, pixels - (pixels % 2));
  const settings: VideoSettings = { context, path, width: even(view.width), height: even(view.height) };
  let lack = 'a .webm file needs ffmpeg, which is not on the PATH. Install it, or record to an .mp4 file.';
  if (/\.mp4$/i.test(path)) {
    try {
      return await startChromeRecorder(browser, settings);
    } catch (error) {
      lack = `${browser.product} cannot record by itself (${messageOf(error)}), and ffmpeg is not on the PATH. Install ffmpeg.`;
    }
  }
  const ffmpeg = findFfmpeg();
  if (!ffmpeg) throw call.fail('unsupported operation', lack);
  return startFfmpegRecorder(browser, settings, ffmpeg);
}

async function finish(tab: Tab, recorder: Recorder, draft: string, path: string): Promise<void> {
  try {
    await recorder.stop();
  } catch (error) {
    const hasFrames = (await stat(draft)).size > 1000;
    if (!hasFrames) await rm(draft);
    const why = tab.lost ? 'its page was lost while it was recorded' : messageOf(error);
    throw new Error(`${why}.${hasFrames ? ` What there is of the video is in ${draft}` : ''}`);
  }
  await rename(draft, path);
}

export async function startRecording(params: Params<'startRecording'>, call: Call): Promise<Result<'startRecording'>> {
  const { session, tab } = call;
  call.goal = 'start recording';
  if (!/\.(mp4|webm)$/i.test(params.path)) throw call.fail('invalid argument', 'the file must end in .mp4 or .webm.');
  const path = await pathToWrite(call, params.path);
  if ((await stat(path).catch(() => undefined))?.isDirectory())
    throw call.fail('invalid argument', `${path} is a folder.`);
  // An earlier video of this name is kept until the new one is whole.
  const draft = await pathToWrite(call, `${path.slice(0, -extname(path).length)}.partial${extname(path)}`);
  const recordings = byBrowser.getOrInsertComputed(session.browser, () => new Map());
  // An agent's stop names no page, so it has one video at a time.
  const [, running] =
    [...recordings].find(
      ([context, other]) => context === tab.context || other.path === path || session.options.isAgent,
    ) ?? [];
  if (running) throw call.fail('invalid argument', `${running.path} is being recorded. Stop that first.`);

  const starting = save(call, draft, '').then(() => startRecorder(call, draft));
  const withdraw = firstAtExit(() => finishRecordings(session.browser, tab.context));
  let finishing: Promise<void> | undefined;
  const recording: Recording = {
    path,
    finish() {
      finishing ??= starting.then((recorder) => finish(tab, recorder, draft, path)).finally(withdraw);
      return finishing;
    },
  };
  recordings.set(tab.context, recording);
  try {
    await call.finish(starting);
  } catch (error) {
    recordings.delete(tab.context);
    withdraw();
    starting.then((recorder) => recorder.stop()).catch(() => {});
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  }
  tab.listen(({ name }) => void ((name === 'close' || name === 'crash') && recording.finish().catch(() => {})));
  return { path };
}

export async function stopRecording({ page }: Params<'stopRecording'>, call: Call): Promise<Result<'stopRecording'>> {
  call.goal = 'stop recording';
  const recordings = byBrowser.get(call.session.browser);
  const [first, second] = [...(recordings ?? [])].filter(([context]) => page === undefined || context === page);
  if (!first) throw call.fail('invalid argument', 'no video is being recorded. Start one first.');
  if (second) throw call.fail('invalid argument', 'several pages are being recorded. Say which, with page.');
  const [context, recording] = first;
  call.note('the video is still being encoded. Stop it again to wait longer.');
  const fault = await call.finish(recording.finish().catch(messageOf));
  recordings?.delete(context);
  if (fault) throw call.fail('action failed', fault);
  return { path: recording.path };
}

/** Completes the videos of a page or a browser that is about to close, after which Chrome would give no more of them. */
export async function finishRecordings(browser: Browser, context?: string): Promise<void> {
  const due = [...(byBrowser.get(browser) ?? [])].filter(([page]) => context === undefined || page === context);
  if (due.length === 0) return;
  await Promise.race([Promise.allSettled(due.map(([, recording]) => recording.finish())), Bun.sleep(FINISH_LIMIT_MS)]);
}
