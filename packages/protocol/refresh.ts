/** After how many milliseconds the value of a `Refresh` header, or of its meta tag, asks for another page. */
export function refreshDelayOf(content: string | null | undefined): number | null {
  // Without a URL it only reloads, perhaps for ever.
  const seconds = /^\s*([\d.]+)\s*[;,\s]\s*\S/.exec(content ?? '')?.[1];
  return seconds === undefined ? null : Math.floor(Number(seconds)) * 1000;
}
