import { keywordOf, labelledBy, textOf, words } from './attributes.ts';

export const ARIA_ROLES: ReadonlySet<string> = words(`
  alert alertdialog application article banner blockquote button caption cell checkbox code columnheader combobox
  comment complementary contentinfo definition deletion dialog directory document emphasis feed figure form generic
  grid gridcell group heading image img insertion link list listbox listitem log main mark marquee math menu menubar
  menuitem menuitemcheckbox menuitemradio meter navigation none note option paragraph presentation progressbar radio
  radiogroup region row rowgroup rowheader scrollbar search searchbox sectionfooter sectionheader separator slider
  spinbutton status strong subscript suggestion superscript switch tab table tablist tabpanel term textbox time timer
  toolbar tooltip tree treegrid treeitem
  graphics-document graphics-object graphics-symbol
  doc-abstract doc-acknowledgments doc-afterword doc-appendix doc-backlink doc-biblioentry doc-bibliography
  doc-biblioref doc-chapter doc-colophon doc-conclusion doc-cover doc-credit doc-credits doc-dedication doc-endnote
  doc-endnotes doc-epigraph doc-epilogue doc-errata doc-example doc-footnote doc-foreword doc-glossary doc-glossref
  doc-index doc-introduction doc-noteref doc-notice doc-pagebreak doc-pagefooter doc-pageheader doc-pagelist doc-part
  doc-preface doc-prologue doc-pullquote doc-qna doc-subtitle doc-tip doc-toc
`);

const SYNONYMS = new Map([
  ['directory', 'list'],
  ['image', 'img'],
  ['presentation', 'none'],
]);

const GLOBAL_ATTRIBUTES = words(`
  aria-atomic aria-braillelabel aria-brailleroledescription aria-busy aria-controls aria-current aria-describedby
  aria-description aria-details aria-flowto aria-keyshortcuts aria-label aria-labelledby aria-live aria-owns
  aria-relevant aria-roledescription
`);

const FOCUSABLE = `a[href], area[href], button, input, select, textarea, iframe, details > summary:first-of-type,
  audio[controls], video[controls]`;

/** The first usable role of the `role` attribute, or null when the element's own semantics apply. */
export function explicitRole(element: Element): string | null {
  const tokens = keywordOf(element, 'role');
  if (!tokens) return null;
  for (const token of tokens.split(/\s+/)) {
    if (!ARIA_ROLES.has(token)) continue;
    const role = SYNONYMS.get(token) ?? token;
    if ((role === 'region' || role === 'form') && !hasAuthorName(element)) continue;
    return role === 'none' && resistsPresentation(element) ? null : role;
  }
  return null;
}

/** ARIA's conflict rule: what can be focused, or carries a global ARIA attribute, cannot be presentational. */
export function resistsPresentation(element: Element): boolean {
  if (/^[-+]?\d/.test(keywordOf(element, 'tabindex')) || isEditingHost(element)) return true;
  // Disabled controls count too, so that a role does not change when its control is enabled.
  if (element.matches(FOCUSABLE)) return true;
  if (labelledBy(element).length > 0) return true;
  return element.getAttributeNames().some((name) => GLOBAL_ATTRIBUTES.has(name) && textOf(element, name) !== '');
}

/** Whether an author named the element. It stops short of the full computation, which itself asks for roles. */
export function hasAuthorName(element: Element): boolean {
  return textOf(element, 'aria-label') !== '' || textOf(element, 'title') !== '' || labelledBy(element).length > 0;
}

/** Whether the element is the outermost one of an editable region. */
export function isEditingHost(element: Element): boolean {
  if (element.localName === 'body' && element.ownerDocument.designMode === 'on') return true;
  if (!element.hasAttribute('contenteditable') || !(element instanceof HTMLElement)) return false;
  return element.isContentEditable && !element.parentElement?.isContentEditable;
}
