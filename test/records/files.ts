import { readFileSync } from 'node:fs';
import { run } from '../support/clicker.ts';

export const HEADLESS = { DISPLAY: '', WAYLAND_DISPLAY: '' };

/** The record that a trace file embeds. */
export function recordIn(path) {
  return JSON.parse(
    /<script type="application\/json" id="record">(.*?)<\/script>/s.exec(readFileSync(path, 'utf8'))[1],
  );
}

/** The width and height of each page of a PDF, in points. */
export function pagesOf(pdf) {
  const boxes = pdf.toString('latin1').matchAll(/\/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]/g);
  return [...boxes].map(([, width, height]) => [Math.round(width / 10) * 10, Math.round(height / 10) * 10]);
}

export async function probe(path) {
  const { stdout, stderr } = await run([
    'ffprobe',
    '-v',
    'error',
    '-of',
    'json',
    '-show_streams',
    '-show_format',
    path,
  ]);
  if (stderr) throw new Error(stderr);
  const { streams, format } = JSON.parse(stdout);
  return {
    codec: streams[0].codec_name,
    width: streams[0].width,
    height: streams[0].height,
    seconds: Number(format.duration),
  };
}

/** The colours that fill a video's frames, in order and without repeats. */
export async function coloursOf(path) {
  const filter = ['-vf', 'scale=1:1:flags=area', '-r', '60', '-pix_fmt', 'rgb24', '-f', 'rawvideo', '-'];
  const bytes = await Bun.spawn(['ffmpeg', '-v', 'error', '-i', path, ...filter]).stdout.bytes();
  const colours = [];
  for (let at = 0; at < bytes.length; at += 3) {
    const colour = { 100: 'red', '010': 'lime', '001': 'blue' }[
      [...bytes.subarray(at, at + 3)].map((part) => +(part > 200)).join('')
    ];
    if (colour && colour !== colours.at(-1)) colours.push(colour);
  }
  return colours;
}
