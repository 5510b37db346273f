import { writeFile } from 'node:fs/promises';
import type { Box } from '#injected/types.ts';
import { messageOf } from '#protocol/failure.ts';
import type { Params, Result } from '#protocol/table.ts';
import type { Call } from './call.ts';
import { pathToWrite } from './files.ts';
import { acrossNavigations, DocumentGone } from './frame.ts';
import type { Handlers } from './handler.ts';
import { locate } from './locate.ts';

interface Area {
  origin: 'viewport' | 'document';
  clip?: Box & { type: 'box' };
}

async function areaOf(call: Call, selector: string): Promise<Area> {
  const { top } = call.tab;
  const target = { selector, probe: 'bringIntoView', argument: { position: 'nearest' } } as const;
  const { x, y, width, height } = await locate(call, target, async (box, frame) => {
    if (frame.owner) await top.run(call, 'nextFrame');
    return frame.toPage(call, box);
  });
  const view = await top.run(call, 'viewport');
  // Capturing beyond the viewport lays the page out again, so it is done only when it must be.
  const fits = x > -1 && y > -1 && x + width < view.width + 1 && y + height < view.height + 1;
  const from = fits ? { x: 0, y: 0 } : view;
  return { origin: fits ? 'viewport' : 'document', clip: { type: 'box', x: x + from.x, y: y + from.y, width, height } };
}

async function screenshot(params: Params<'screenshot'>, call: Call): Promise<Result<'screenshot'>> {
  const { selector, fullPage, quality, path } = params;
  const isJpeg = path !== undefined && /\.(jpe?g|png)$/i.test(path) ? !/png$/i.test(path) : quality !== undefined;
  const { type = isJpeg ? 'jpeg' : 'png' } = params;
  if (selector === undefined) call.goal = 'take a screenshot';
  if (quality !== undefined && type === 'png') throw call.fail('invalid argument', 'quality is for JPEG only.');
  if (selector !== undefined && fullPage) throw call.fail('invalid argument', 'give a selector or fullPage, not both.');
  const mimeType = `image/${type}`;
  const format = { type: mimeType, quality: quality === undefined ? undefined : quality / 100 };
  const { context, loading } = call.tab;
  const file = path === undefined ? undefined : await pathToWrite(call, path);
  const { data } = await acrossNavigations(call, async () => {
    const area: Area =
      selector === undefined ? { origin: fullPage ? 'document' : 'viewport' } : await areaOf(call, selector);
    const { starts, pending } = loading;
    const shot = call.session.bidi
      .send('browsingContext.captureScreenshot', { context, format, ...area })
      .catch((error: unknown) => {
        throw pending || loading.starts !== starts
          ? new DocumentGone(error)
          : call.fail('action failed', `${messageOf(error)}.`);
      });
    return call.finish(shot);
  });
  if (file === undefined) return { mimeType, data };
  await writeFile(file, data, 'base64').catch((error: unknown) => {
    throw call.fail('invalid argument', `${messageOf(error)}.`);
  });
  return { mimeType, path: file };
}

export const screenshots = { screenshot } satisfies Partial<Handlers>;
