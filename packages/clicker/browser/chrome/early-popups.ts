import { BrowsingContextImpl } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/context/BrowsingContextImpl.js';

const { create, prototype } = BrowsingContextImpl;
const { targetUnblockedOrThrow } = prototype;

/**
 * Makes chromium-bidi announce a popup as soon as it exists.
 *
 * By itself it waits until the popup has answered its set-up commands, and it sends every message in order. A popup
 * answers nothing before its server does, so a link to a slow server would hold up the answers of all pages.
 */
export function announcePopupsEarly(): void {
  BrowsingContextImpl.create = (...args) => {
    const [, parent, , , , , , , , opener] = args;
    if (parent === null && opener) prototype.targetUnblockedOrThrow = () => Promise.resolve();
    try {
      return create(...args);
    } finally {
      prototype.targetUnblockedOrThrow = targetUnblockedOrThrow;
    }
  };
}
