/** A URL pattern on the wire. The group tells the expression `/users/` from the path `/users/`. */
export function patternText(pattern: string | RegExp): string {
  return typeof pattern === 'string' ? pattern : `/(?:${pattern.source})/${pattern.flags}`;
}
