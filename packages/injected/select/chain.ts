import { withNameCache } from '../aria/cache.ts';
import { isFrame } from '../geometry.ts';
import { follow, keyOf } from '../nodes.ts';
import type { Outcome, Part } from '../types.ts';
import { queryAll, type Scope } from './css.ts';
import { querySemantic } from './semantic.ts';

export type Matches =
  | { type: 'found'; elements: [Element, ...Element[]] }
  | { type: 'missing'; part: Part; scopes: Scope[] }
  | Extract<Outcome<never>, { type: 'stale' | 'frames' }>;

function step(scopes: Scope[], part: Part): Element[] {
  switch (part.kind) {
    case 'key':
      return [follow(part.key) ?? []].flat();
    case 'nth': {
      const picked = scopes.at(part.index);
      return picked instanceof Element ? [picked] : [];
    }
    case 'css':
      return [...new Set(scopes.flatMap((scope) => queryAll(scope, part.css)))];
    case 'semantic':
      return querySemantic(scopes, part.conditions);
  }
}

/** A lazy frame has no document to search until it comes near the viewport. */
function wakeIfLazy(frame: HTMLIFrameElement): void {
  const isAsleep = frame.loading === 'lazy' && /^http/.test(frame.src) && frame.contentDocument?.URL === 'about:blank';
  if (isAsleep) frame.scrollIntoView({ block: 'nearest', behavior: 'instant' });
}

/** Follows a chain as far as this document goes. */
export function select(parts: Part[]): Matches {
  // A fault in a later part must show at once, and not only when the parts before it have matched.
  for (const part of parts.slice(1)) step([document.createElement('div')], part);
  return withNameCache(() => {
    let scopes: Scope[] = [document];
    for (const [index, part] of parts.entries()) {
      const frames = scopes.filter((scope) => scope instanceof Element).filter(isFrame);
      const elements = step(scopes, part);
      if (part.kind !== 'nth' && frames.length > 0 && (frames.length === scopes.length || elements.length === 0)) {
        frames.forEach(wakeIfLazy);
        return { type: 'frames', frames: frames.map((frame) => keyOf(frame)), parts: parts.slice(index) };
      }
      const [first, ...rest] = elements;
      if (!first) return part.kind === 'key' ? { type: 'stale' } : { type: 'missing', part, scopes };
      if (index === parts.length - 1) return { type: 'found', elements: [first, ...rest] };
      scopes = elements;
    }
    return { type: 'stale' };
  });
}
