import type { Slot } from './words.ts';

/** No selector, key or script begins like this. */
const PLAIN_URL =
  /^((https?|file|chrome):\/\/|about:[a-z]|data:[^\s,]*,|\.{1,2}[\\/]|[a-z]:\\|(localhost|\d+(\.\d+){3}|\[[\da-f:]+\])(:\d+)?([/?#]|$)|[\w.-]+:\d+([/?#]|$))/i;
const PATH = /^(~?\/[^/]|[\w./\\-]+\.(x?html?|pdf)([?#]|$))/i;
const HOST = /^([\p{L}\d-]+)(\.[\p{L}\d-]+)+([/?]|$)/u;
const COMMON_DOMAIN = /^[^/?]*\.(com|org|net|io|dev|edu|gov)([/?]|$)/i;
const TAGS = new Set(
  `a article aside b body button canvas code dd details dialog div dl dt em fieldset figure footer form h1 h2 h3 h4 h5 h6
  header html i iframe img input label li main menu nav ol option p path pre section select small span strong summary
  svg table tbody td textarea th thead tr ul video`.split(/\s+/),
);

/** `example.de` is a host, where `div.app` and `my-card.open` are CSS. */
function isLikelyHost(word: string): boolean {
  const [, first, , path] = HOST.exec(word) ?? [];
  if (first === undefined) return false;
  return Boolean(path) || (first.includes('-') ? COMMON_DOMAIN.test(word) : !TAGS.has(first));
}

/** Whether the first word is a URL to open first. The number of words decides where it can, and else its shape. */
export function startsWithUrl(slots: Slot[], words: string[]): boolean {
  const [first] = words;
  if (first === undefined || first.startsWith('-')) return false;
  const hasSpare = words.length > slots.filter(({ optional }) => !optional).length;
  // A URL may well be the text to type.
  if (PLAIN_URL.test(first)) return hasSpare || slots[0]?.name !== 'text';
  if (!hasSpare) return false;
  if (PATH.test(first) || isLikelyHost(first)) return true;
  return slots.length === 0 && /^[\p{L}\d]/u.test(first) && /[./]/.test(first) && !TAGS.has(first.split('.')[0] ?? '');
}
