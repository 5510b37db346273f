import { appendFile } from 'node:fs/promises';
import { messageOf } from '#protocol/failure.ts';
import type { Browser } from '../browser.ts';
import { sendCdp } from '../chrome-only.ts';
import type { Recorder, VideoSettings } from '../recorder.ts';

const FRAME_RATE = 25;
const DRAIN_MS = 1000;
const FIRST_FRAME_LIMIT_MS = 15_000;
const DRAW_LIMIT_MS = 2000;
const CHUNK_BYTES = 1 << 20;

/** Chrome's own recorder, which gives a fragmented MP4. The file must exist and be empty. */
export async function startChromeRecorder(browser: Browser, settings: VideoSettings): Promise<Recorder> {
  const { context, path, width, height } = settings;
  const send = <Result>(method: string, params?: object): Promise<Result> =>
    sendCdp<Result>(browser, 'Recording without ffmpeg', context, method, params);
  const { stream } = await send<{ stream: string }>('Page.startScreenRecording', {
    maxWidth: width,
    maxHeight: height,
    frameRate: FRAME_RATE,
  });

  let hasBegun = false;
  // Until the recording stops, the stream's end means only that there is nothing more for now.
  const drain = async (): Promise<void> => {
    for (let isAtEnd = false; !isAtEnd; ) {
      const { data, eof } = await send<{ data: string; eof: boolean }>('IO.read', {
        handle: stream,
        size: CHUNK_BYTES,
      });
      await appendFile(path, data, 'base64');
      hasBegun ||= data !== '';
      isAtEnd = eof;
    }
  };
  /** Has the page drawn as it is now, and leaves the recorder time to take that frame. */
  const draw = async (): Promise<void> => {
    const shot = send('Page.captureScreenshot', { format: 'jpeg', quality: 0 }).catch(() => {});
    await Promise.race([shot, Bun.sleep(DRAW_LIMIT_MS)]);
    await Bun.sleep(2000 / FRAME_RATE);
  };
  // No event tells of the first frame, but the file's header comes with it. A video stopped before then is empty.
  for (const end = performance.now() + FIRST_FRAME_LIMIT_MS; !hasBegun; ) {
    if (performance.now() > end) {
      await send('Page.stopScreenRecording');
      throw new Error('its recorder gave no frame');
    }
    await draw();
    // The stream cannot be read until something has been written to it.
    await drain().catch((error: unknown) => (messageOf(error) === 'Read failed' ? undefined : Promise.reject(error)));
  }
  let drained = Promise.resolve();
  const timer = setInterval(() => {
    drained = drained.then(drain);
    drained.catch(() => clearInterval(timer));
  }, DRAIN_MS).unref();

  return {
    async stop() {
      clearInterval(timer);
      await draw();
      await send('Page.stopScreenRecording');
      await drained;
      await drain();
      await send('IO.close', { handle: stream });
    },
  };
}
