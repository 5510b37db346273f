// A form's fields shadow its properties, even in an isolated world: <input name="parentNode"> would make a cycle.
function builtIn(link: 'parentNode' | 'firstChild' | 'nextSibling'): (node: Node) => Node | null {
  const read = Object.getOwnPropertyDescriptor(Node.prototype, link)?.get;
  return (node) => read?.call(node);
}

const parentOf = builtIn('parentNode');
const firstChildOf = builtIn('firstChild');
const nextSiblingOf = builtIn('nextSibling');

/** The parent of a node as it is rendered: its slot, its parent, or the host of its shadow root. */
export function flatParent(node: Node): Element | null {
  const slot = slotOf(node);
  if (slot) return slot;
  const parent = parentOf(node);
  if (parent instanceof ShadowRoot) return parent.host;
  return parent instanceof Element ? parent : null;
}

/** The children of a node as it is rendered: those of its open shadow root, what fills its slot, or its own. */
export function flatChildren(node: Node): Node[] {
  if (node instanceof HTMLSlotElement) {
    const assigned = node.assignedNodes();
    if (assigned.length > 0) return assigned;
  }
  const shadow = node instanceof Element ? node.shadowRoot : null;
  const children: Node[] = [];
  let child = firstChildOf(shadow instanceof ShadowRoot ? shadow : node);
  for (; child; child = nextSiblingOf(child)) children.push(child);
  return children;
}

/** The nearest flat-tree ancestor that passes the test. The node itself is not tested. */
export function flatAncestor(node: Node, test: (ancestor: Element) => boolean): Element | null {
  let ancestor = flatParent(node);
  while (ancestor && !test(ancestor)) ancestor = flatParent(ancestor);
  return ancestor;
}

function slotOf(node: Node): HTMLSlotElement | null {
  const slot = node instanceof Element || node instanceof Text ? node.assignedSlot : null;
  return slot instanceof HTMLSlotElement ? slot : null;
}
