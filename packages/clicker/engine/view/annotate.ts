import { writeFile } from 'node:fs/promises';
import type { Redrawing } from '#injected/agent/picture.ts';
import { type Box, KEY_MARK } from '#injected/types.ts';
import type { Params, Result } from '#protocol/table.ts';
import type { Call } from '../call.ts';
import { pathToWrite } from '../files.ts';
import { locate } from '../locate.ts';
import { screenshots } from '../screenshot.ts';
import { captureView } from './capture.ts';

const MOST_LABELS = 1000;

/** The part of the viewport's plane that a screenshot shows. */
async function pictured(call: Call, { selector, fullPage }: Params<'screenshot'>): Promise<Omit<Box, 'height'>> {
  if (selector !== undefined) {
    return locate(call, { selector, probe: 'box', argument: null }, (box, frame) => frame.toPage(call, box));
  }
  const { x, y, width } = await call.tab.top.run(call, 'viewport');
  return fullPage ? { x: -x, y: -y, width: await call.tab.top.run(call, 'pageWidth') } : { x: 0, y: 0, width };
}

async function labelsOf(
  call: Call,
  origin: { x: number; y: number },
  isViewport: boolean,
): Promise<Redrawing['labels']> {
  const { lines } = await captureView(call, call.tab.top, null, null);
  const labels: Redrawing['labels'] = [];
  const shown = lines.filter((line) => (line.seen || !isViewport) && !line.frame);
  for (const [frame, own] of Map.groupBy(shown, ({ source }) => source)) {
    const keys = own.flatMap(({ text }) => text.split(KEY_MARK).filter((_, index) => index % 2)).slice(0, MOST_LABELS);
    for (const [index, inner] of (await frame.run(call, 'boxesOf', keys)).entries()) {
      if (!inner?.width) continue;
      const box = await frame.toPage(call, inner);
      labels.push({
        ...box,
        x: box.x - origin.x,
        y: box.y - origin.y,
        text: call.session.refs.refFor(frame, keys[index] ?? ''),
      });
    }
  }
  return labels;
}

function fitsAsPng(data: string, maxSide: number): boolean {
  const header = Buffer.from(data.slice(0, 32), 'base64');
  return (
    header.toString('latin1', 1, 4) === 'PNG' && Math.max(header.readUInt32BE(16), header.readUInt32BE(20)) <= maxSide
  );
}

/** A screenshot that may be labelled with refs, and shrunk to a limit. */
export async function screenshot(params: Params<'screenshot'>, call: Call): Promise<Result<'screenshot'>> {
  const { annotate, maxSide, path, ...plain } = params;
  if (!annotate && maxSide === undefined) return screenshots.screenshot(params, call);
  const file = path === undefined ? undefined : await pathToWrite(call, path);
  const type = params.type ?? (/\.jpe?g$/i.test(path ?? '') ? 'jpeg' : undefined);
  const { data: taken = '', mimeType } = await screenshots.screenshot({ ...plain, type }, call);
  let data = taken;
  if (annotate || !fitsAsPng(taken, maxSide ?? 0)) {
    const area = await pictured(call, params);
    const labels = annotate ? await labelsOf(call, area, !params.fullPage && params.selector === undefined) : [];
    const drawing = { data, mimeType, labels, cssWidth: area.width, maxSide: maxSide ?? Number.MAX_SAFE_INTEGER };
    const redrawn = await call.tab.top.run(call, 'redraw', drawing);
    data = redrawn?.data ?? data;
    if (redrawn && redrawn.scale < 1) call.notes.push(`The image is shrunk to ${Math.round(redrawn.scale * 100)}%.`);
  }
  if (file === undefined) return { mimeType, data };
  await writeFile(file, data, 'base64');
  return { mimeType, path: file };
}
