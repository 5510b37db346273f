import { controlFor, isField } from '../act/controls.ts';
import { boxOf } from '../geometry.ts';
import { elementOf, follow } from '../nodes.ts';
import type { Box, Key } from '../types.ts';
import { capture } from './capture.ts';
import { durableSelector } from './durable.ts';
import { markdownOf } from './markdown.ts';
import { redraw } from './picture.ts';
import { awaitChange, awaitQuiet, setActing } from './restless.ts';
import { type Direction, scroll } from './scroll.ts';

function rootOf(key: Key | null): Element | null {
  return key === null ? document.documentElement : elementOf(key);
}

/** What the engine calls in a document to show it to an agent. A null key means the whole document. */
export const agentFunctions = {
  setActing,
  awaitQuiet,
  awaitChange,
  redraw,
  /** `acting` says whether what changes from now on may be an action's doing, and is null if nobody will ask. */
  capture: (key: Key | null, acting: boolean | null) => {
    if (acting !== null) setActing(acting);
    return capture(rootOf(key));
  },
  isSelect: (key: Key) => controlFor(elementOf(key), isField) instanceof HTMLSelectElement,
  pageWidth: () => document.documentElement.scrollWidth,
  markdown: (key: Key | null) => markdownOf(rootOf(key), key === null),
  durableSelectors: (keys: Key[]) => keys.map((key) => durableSelector(elementOf(key))),
  boxesOf: (keys: Key[]): (Box | null)[] => keys.map(follow).map((element) => (element ? boxOf(element) : null)),
  scroll: (key: Key | null, direction: Direction, amount: number | null) =>
    scroll(key === null ? null : elementOf(key), direction, amount),
};
