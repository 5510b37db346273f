/** The value of an enumerated attribute in lower case, or '' when it is absent. */
export function keywordOf(element: Element, attribute: string): string {
  return element.getAttribute(attribute)?.trim().toLowerCase() ?? '';
}

/** The value of an attribute, or '' when it is absent or blank. */
export function textOf(element: Element, attribute: string): string {
  const value = element.getAttribute(attribute);
  return value && !isBlank(value) ? value : '';
}

export function isBlank(text: string): boolean {
  return !/\S/.test(text);
}

/** The elements that `aria-labelledby` names, or that a script has set in its place. */
export function labelledBy(element: Element): readonly Element[] {
  const ids = element.getAttribute('aria-labelledby');
  if (ids === null) return [];
  // Setting the reflected property leaves the attribute empty.
  return ids === '' ? (element.ariaLabelledByElements ?? []) : referencedBy(element, 'aria-labelledby');
}

/** The elements that an attribute lists by id. Ids never cross a shadow boundary. */
export function referencedBy(element: Element, attribute: string): Element[] {
  const ids = element.getAttribute(attribute)?.match(/[^\t\n\f\r ]+/g);
  if (!ids) return [];
  const root = element.getRootNode();
  if (!(root instanceof Document || root instanceof DocumentFragment)) return [];
  return ids.flatMap((id) => root.getElementById(id) ?? []);
}

/** A set from a list of words, which keeps long vocabularies compact. */
export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
