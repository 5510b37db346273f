const UNSQUASHED = /[^\S ]|[\u200b\u00ad]| {2}/;

export function squash(text: string): string {
  if (!UNSQUASHED.test(text)) return text.trim();
  return text
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Cuts text to a length, never inside a surrogate pair. */
export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** Puts someone else's text into a message: on one line, bounded, and with no way out of its quotes. */
export function quote(text: string, length = 80): string {
  return JSON.stringify(clip(text, length)).replace(/[\u0085\u2028\u2029]/g, '\\n');
}

/** `fullPage` as `full-page`, or with another separator as `full_page`. Capitals in a row are one word. */
export function kebab(name: string, separator = '-'): string {
  return name.replace(/[A-Z]+(?![a-z])|[A-Z]/g, (word) => separator + word.toLowerCase());
}
