import type { Key } from '#injected/types.ts';
import type { Result } from '#protocol/table.ts';
import type { Call } from '../call.ts';
import type { Frame } from '../frame.ts';
import { locate } from '../locate.ts';

/** For each node, a selector that should find it in a later run, through the frames around it. */
export async function durableSelectors(call: Call, frame: Frame, keys: Key[]): Promise<string[]> {
  const own = await frame.run(call, 'durableSelectors', keys);
  if (!frame.owner) return own;
  const [outer] = await durableSelectors(call, frame.owner.frame, [frame.owner.key]);
  return own.map((selector) => `${outer} >> ${selector}`);
}

export function listMatches(call: Call, selector: string, limit: number): Promise<Result<'find'>> {
  return locate(call, { selector, probe: 'infoOfAll', argument: null }, async (all, frame) => {
    const listed = all.slice(0, limit);
    const selectors = await durableSelectors(
      call,
      frame,
      listed.map(({ key }) => key),
    );
    const found = await Promise.all(
      listed.map(async ({ key, box, ...info }) => ({
        ...info,
        box: await frame.toPage(call, box),
        ref: call.session.refs.refFor(frame, key),
      })),
    );
    const [first] = found;
    if (!first) throw call.fail('no such element', 'nothing matches it.');
    return {
      ...first,
      matches: found.map((match, index) => ({ ...match, selector: selectors[index] ?? '' })),
      total: all.length,
    };
  });
}
