import { cached, isCaching } from './cache.ts';

const LABELABLE = new Set(['button', 'input', 'meter', 'output', 'progress', 'select', 'textarea']);

// `input.labels` walks the whole document for each control, and custom elements do not have it.
const labelsByControl = cached((root: ParentNode): Map<Element, Element[]> => {
  const byControl = new Map<Element, Element[]>();
  for (const label of root.querySelectorAll('label')) {
    const control = label.control;
    if (!control) continue;
    const labels = byControl.get(control);
    if (labels) labels.push(label);
    else byControl.set(control, [label]);
  }
  return byControl;
});

/** The `<label>` elements of a control, in document order. */
export function labelElementsOf(control: Element): readonly Element[] {
  if (!LABELABLE.has(control.localName) && !control.localName.includes('-')) return [];
  const root = control.getRootNode();
  if (!(root instanceof Document || root instanceof DocumentFragment || root instanceof Element)) return [];
  if (isCaching()) return labelsByControl(root).get(control) ?? [];

  const id = control.getAttribute('id');
  const labels = new Set(id ? root.querySelectorAll<HTMLLabelElement>(`label[for="${CSS.escape(id)}"]`) : []);
  for (let label = control.closest('label'); label; label = label.parentElement?.closest('label') ?? null) {
    labels.add(label);
  }
  return [...labels].filter((label) => label.control === control).sort(byDocumentOrder);
}

function byDocumentOrder(a: Node, b: Node): number {
  return a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
}
