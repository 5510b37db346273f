import { clip } from '#protocol/text.ts';
import type { Browser } from './browser.ts';
import type { Recorder, VideoSettings } from './recorder.ts';

/** More screenshots than this would leave the page little time for its own work. */
const FRAME_RATE = 15;
/** The browser never answers for a document that went away before it was drawn. */
const SHOT_LIMIT_MS = 3000;
/** So many pictures may wait for a slow encoder. After that fewer are taken. */
const MOST_WAITING = 100;
const CODECS = {
  webm: ['-f', 'webm', '-c:v', 'libvpx', '-deadline', 'realtime', '-cpu-used', '8', '-crf', '10', '-b:v', '2M'],
  mp4: ['-f', 'mp4', '-preset', 'veryfast', '-movflags', '+faststart'],
};

export function findFfmpeg(): string | null {
  return Bun.which('ffmpeg');
}

/** Pipes screenshots to ffmpeg. This takes only standard BiDi, so it works in every browser. */
export async function startFfmpegRecorder(
  { bidi, gone }: Browser,
  { context, path, width, height }: VideoSettings,
  ffmpeg: string,
): Promise<Recorder> {
  const shoot = async (): Promise<Buffer> => {
    const format = { type: 'image/jpeg', quality: 0.85 };
    return Buffer.from((await bidi.send('browsingContext.captureScreenshot', { context, format })).data, 'base64');
  };
  let frame = await shoot();
  const size = `${width}:${height}`;
  const child = Bun.spawn(
    [
      ...[ffmpeg, '-y', '-loglevel', 'error', '-probesize', '32', '-analyzeduration', '0'],
      ...['-f', 'image2pipe', '-c:v', 'mjpeg', '-framerate', `${FRAME_RATE}`, '-i', 'pipe:0'],
      ...['-vf', `scale=${size}:force_original_aspect_ratio=decrease,pad=${size}:-1:-1`, '-pix_fmt', 'yuv420p'],
      // On a busy machine an encoder's threads spend their time waiting for each other.
      ...['-threads', '1'],
      ...CODECS[/\.webm$/i.test(path) ? 'webm' : 'mp4'],
      `file:${path}`,
    ],
    { stdin: 'pipe', stdout: 'ignore', stderr: 'pipe' },
  );
  const complaints = new Response(child.stderr).text();
  const startedAt = performance.now();
  let stoppedAt: number | undefined;
  let queue = Promise.resolve();
  let [waiting, frames] = [0, 0];

  /** Repeats the last picture up to the present, so the video keeps true speed however few pictures there are. */
  const advance = (next: Buffer | undefined): void => {
    const due = Math.round((((stoppedAt ?? performance.now()) - startedAt) * FRAME_RATE) / 1000);
    const [picture, repeats] = [frame, Math.max(due - frames, stoppedAt === undefined ? 0 : 1)];
    frames += repeats;
    frame = next ?? frame;
    waiting++;
    const write = async (): Promise<void> => {
      for (let count = 0; count < repeats; count++) {
        await child.stdin.write(picture);
        await child.stdin.flush();
      }
      waiting--;
    };
    // A broken pipe means that ffmpeg has failed, and its own words say why.
    queue = queue.then(write).catch(() => {});
  };
  const nextPicture = async (): Promise<Buffer | undefined> => {
    const { promise, resolve } = Promise.withResolvers<Buffer | undefined>();
    const giveUp = (): void => resolve(undefined);
    const timer = setTimeout(giveUp, SHOT_LIMIT_MS);
    const stopListening = bidi.on(
      'browsingContext.navigationCommitted',
      (event) => event.context === context && giveUp(),
    );
    shoot().then(resolve, giveUp);
    return promise.finally(() => {
      clearTimeout(timer);
      stopListening();
    });
  };
  const feed = async (): Promise<void> => {
    while (stoppedAt === undefined && !gone.aborted && child.exitCode === null) {
      const pause = Bun.sleep(1000 / FRAME_RATE);
      if (waiting < MOST_WAITING) advance(await nextPicture());
      await pause;
    }
    // The video must end on the page as it is, however briefly that was so.
    advance(await nextPicture());
    advance(undefined);
    await queue;
    await child.stdin.end();
  };
  const fed = feed().catch(() => {});

  return {
    async stop() {
      stoppedAt = performance.now();
      await fed;
      if ((await child.exited) !== 0) throw new Error(`ffmpeg failed: ${clip((await complaints).trim(), 500)}`);
    },
  };
}
