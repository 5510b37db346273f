/**
 * What only the page's own world can see. Each function is sent there as its source, so it uses nothing from outside
 * itself, and tells the isolated world what it saw through DOM events, which both worlds share.
 */

/** Chrome's console gives this function to the code that it evaluates. */
declare function getEventListeners(target: EventTarget): Record<string, unknown>;

export function announceListeners(): void {
  dispatchEvent(new Event('vibium:listens'));
  const roots: (Document | ShadowRoot)[] = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      if (element.shadowRoot) roots.push(element.shadowRoot);
      if (element.localName === 'a' && element.hasAttribute('href')) continue;
      const types = getEventListeners(element);
      if (!(types.click || types.mousedown || types.pointerdown || types.mouseup || types.pointerup || types.dblclick))
        continue;
      // A framework's root listens to everything, on behalf of what is in it.
      if (Object.keys(types).length < 20) element.dispatchEvent(new Event('vibium:listens', { composed: true }));
    }
  }
}

/** Reports the short timers that input starts, such as a search box's debounce, so that their effect can be awaited. */
export function announceTimers(): void {
  const mark = Symbol.for('vibium:timers');
  if (mark in window) return;
  Object.defineProperty(window, mark, { value: true });
  const longestMs = 600;
  const longestChain = 3;
  const pending = new Set<unknown>();
  let chain = 0;
  let inputAt = Number.NEGATIVE_INFINITY;
  const announce = (): void => void dispatchEvent(new CustomEvent('vibium:timers', { detail: pending.size }));
  const forget = (id: unknown): void => void (pending.delete(id) && announce());
  const isFromInput = (): boolean => {
    const { event } = window;
    // React runs the effects of an input a moment later, from a message.
    if (event?.type === 'message') return performance.now() - inputAt < 50;
    return event instanceof UIEvent || ['input', 'change', 'submit'].includes(event?.type ?? '');
  };
  for (const type of ['click', 'input']) {
    const note = (): void => {
      inputAt = performance.now();
    };
    addEventListener(type, note, true);
  }
  window.setTimeout = new Proxy(setTimeout, {
    apply(start, _, [callback, delay = 0, ...args]) {
      const depth = chain > 0 ? chain + 1 : Number(isFromInput());
      if (typeof callback !== 'function' || delay > longestMs || depth === 0 || depth > longestChain) {
        return start(callback, delay, ...args);
      }
      const id = start(() => {
        chain = depth;
        try {
          callback.apply(window, args);
        } finally {
          chain = 0;
          forget(id);
        }
      }, delay);
      pending.add(id);
      announce();
      return id;
    },
  });
  window.clearTimeout = new Proxy(clearTimeout, {
    apply(stop, _, [id]) {
      forget(id);
      stop(id);
    },
  });
}
