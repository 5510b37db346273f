import type { Protocol } from 'chromium-bidi';
import { messageOf } from '#protocol/failure.ts';
import type { Params, Result } from '#protocol/table.ts';
import type { Call } from '../call.ts';
import { pathToWrite } from '../files.ts';
import { whenReadable } from '../navigation/settle.ts';
import { save } from './save.ts';

declare module '../../browser/bidi.ts' {
  interface Results {
    'browsingContext.print': Protocol.BrowsingContext.PrintResult;
  }
}

/** Width and height in centimetres, which is BiDi's unit. */
const PAPER = {
  Letter: [21.59, 27.94],
  Legal: [21.59, 35.56],
  Tabloid: [27.94, 43.18],
  Ledger: [43.18, 27.94],
  A0: [84.1, 118.9],
  A1: [59.4, 84.1],
  A2: [42, 59.4],
  A3: [29.7, 42],
  A4: [21, 29.7],
  A5: [14.8, 21],
  A6: [10.5, 14.8],
} as const;
const UNITS: Record<string, number> = { in: 2.54, cm: 1, mm: 0.1 };
const PIXEL = 2.54 / 96;

function centimetres(length: number | string = 0): number {
  return Number.parseFloat(String(length)) * (UNITS[String(length).slice(-2)] ?? PIXEL);
}

export async function pdf(params: Params<'pdf'>, call: Call): Promise<Result<'pdf'>> {
  const { path, format, width, height, margin = 0, landscape, printBackground, scale, pageRanges } = params;
  call.goal = 'print the page';
  if (path === undefined && call.session.options.isAgent)
    throw call.fail('invalid argument', 'name a file to save it in, such as page.pdf.');
  if (format !== undefined && (width ?? height) !== undefined)
    throw call.fail('invalid argument', 'give a format or a width and height, not both.');
  const file = path === undefined ? undefined : await pathToWrite(call, path);
  const paper = PAPER[format ?? 'Letter'];
  const side = (name: 'top' | 'right' | 'bottom' | 'left'): number =>
    centimetres(typeof margin === 'object' ? margin[name] : margin);
  await whenReadable(call);
  const print = (): Promise<{ data: string }> =>
    call.session.bidi
      .send('browsingContext.print', {
        context: call.tab.context,
        page: { width: centimetres(width ?? `${paper[0]}cm`), height: centimetres(height ?? `${paper[1]}cm`) },
        margin: { top: side('top'), right: side('right'), bottom: side('bottom'), left: side('left') },
        orientation: landscape ? 'landscape' : 'portrait',
        background: printBackground,
        pageRanges: pageRanges?.split(',').map((range) => range.trim()),
        scale,
      })
      .catch((error: unknown) => {
        throw call.tab.lost ?? call.fail('action failed', `${messageOf(error)}.`);
      });
  // Printing lays the page out again, which would move what an action is aiming at.
  const { data } = await call.tab.withInput(call, () => call.finish(print()));
  if (file === undefined) return { data };
  await save(call, file, Buffer.from(data, 'base64'));
  return { path: file };
}
