import { writeFile } from 'node:fs/promises';
import type { Box } from '#injected/types.ts';
import { messageOf } from '#protocol/failure.ts';
import { imageFormatOf } from '#protocol/image-file.ts';
import type { Params, Result } from '#protocol/table.ts';
import type { Call } from './call.ts';
import { pathToWrite } from './files.ts';
import { acrossNavigations, DocumentGone, type Frame } from './frame.ts';
import type { Handlers } from './handler.ts';
import { locate } from './locate.ts';
import { unlessLeft, whenReadable } from './navigation/settle.ts';

interface Area {
  origin: 'viewport' | 'document';
  clip?: Box & { type: 'box' };
}

async function areaOf(call: Call, frame: Frame, box: Box): Promise<Area> {
  const { top } = call.tab;
  if (frame.owner) await top.run(call, 'nextFrame');
  const { x, y, width, height } = await frame.toPage(call, box);
  const view = await top.run(call, 'viewport');
  // Capturing beyond the viewport lays the page out again, so it is done only when it must be.
  const fits = x > -1 && y > -1 && x + width < view.width + 1 && y + height < view.height + 1;
  const from = fits ? { x: 0, y: 0 } : view;
  return { origin: fits ? 'viewport' : 'document', clip: { type: 'box', x: x + from.x, y: y + from.y, width, height } };
}

async function capture(call: Call, format: { type: string; quality?: number }, area: Area): Promise<{ data: string }> {
  const { context, loading } = call.tab;
  const { starts, commits, pending } = loading;
  const shot = call.session.bidi
    .send('browsingContext.captureScreenshot', { context, format, ...area })
    .catch((error: unknown) => {
      throw pending || loading.starts !== starts
        ? new DocumentGone(error)
        : call.fail('action failed', `${messageOf(error)}.`);
    });
  // The browser never answers for a document that went away before it was drawn.
  const image = await unlessLeft(call, call.finish(shot), () => loading.commits !== commits);
  if (!image) throw new DocumentGone('it was not drawn');
  return image;
}

async function screenshot(params: Params<'screenshot'>, call: Call): Promise<Result<'screenshot'>> {
  const { selector, fullPage, quality, path } = params;
  if (selector === undefined) call.goal = 'take a screenshot';
  const named = imageFormatOf(path);
  if (named === 'other') throw call.fail('invalid argument', 'it can be saved as .png or .jpg only.');
  const { type = named ?? (quality === undefined ? 'png' : 'jpeg') } = params;
  if (quality !== undefined && type === 'png') throw call.fail('invalid argument', 'quality is for JPEG only.');
  if (selector !== undefined && fullPage) throw call.fail('invalid argument', 'give a selector or fullPage, not both.');
  const mimeType = `image/${type}`;
  const format = { type: mimeType, quality: quality === undefined ? undefined : quality / 100 };
  const file = path === undefined ? undefined : await pathToWrite(call, path);
  // Scrolling and capturing beyond the viewport both disturb whatever else looks at the page, so they take turns.
  const { data } = await acrossNavigations(call, async () => {
    await whenReadable(call);
    if (selector === undefined) {
      return call.tab.withInput(call, () => capture(call, format, { origin: fullPage ? 'document' : 'viewport' }));
    }
    const target = { selector, probe: 'bringIntoView', argument: { position: 'nearest' }, acts: true } as const;
    return locate(call, target, async (box, frame) => capture(call, format, await areaOf(call, frame, box)));
  });
  if (file === undefined) return { mimeType, data };
  await writeFile(file, data, 'base64').catch((error: unknown) => {
    throw call.fail('invalid argument', `${messageOf(error)}.`);
  });
  return { mimeType, path: file };
}

export const screenshots = { screenshot } satisfies Partial<Handlers>;
