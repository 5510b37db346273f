import { pointer } from '../act/pointer.ts';
import { elementReads } from '../element-reads.ts';
import type { Handlers } from '../handler.ts';
import { ask } from '../locate.ts';
import { screenshot } from './annotate.ts';
import { durableSelectors, listMatches } from './matches.ts';
import { read } from './read.ts';
import { readFrom, snapshot } from './snapshot.ts';

/** The ways to see a page. `find` and `screenshot` add their options for agents to the plain commands. */
export const viewing = {
  snapshot,
  read,
  screenshot,
  find: (params, call) =>
    params.limit === undefined ? elementReads.find(params, call) : listMatches(call, params.selector, params.limit),
  durableSelector: async ({ selector }, call) => {
    const { value: key, frame } = await ask(call, selector, 'key', null);
    const [value = ''] = await durableSelectors(call, frame, [key]);
    return { value };
  },
  scroll: async ({ selector, direction, amount }, call) => {
    if (selector === undefined || direction !== undefined || amount !== undefined) {
      return readFrom(call, selector, (frame, root) =>
        frame.run(call, 'scroll', root, direction ?? 'down', amount ?? null),
      );
    }
    await pointer.scrollIntoView({ selector }, call);
    return {};
  },
} satisfies Partial<Handlers>;
