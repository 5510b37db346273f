import { clip, quote } from './text.ts';
import type { Body, HeaderMap, LogEntry, RequestSummary } from './traffic.ts';

const LONGEST_MESSAGE = 1000;
const STACK_LINES = 5;

function oneLine(text: string, length: number): string {
  return clip(text, length).replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

export function logLine({ level, type, text, count, location, stack }: LogEntry): string {
  const kind = type === 'exception' ? 'uncaught' : type === 'network' ? 'request failed' : level;
  const place = location?.url && !stack ? ` ${oneLine(location.url, 150)}:${location.lineNumber + 1}` : '';
  const frames = stack?.split('\n').slice(0, STACK_LINES) ?? [];
  const head = `[${kind}] ${quote(text, LONGEST_MESSAGE)}${count > 1 ? ` (${count} times)` : ''}${place}`;
  return [head, ...frames.map((frame) => `  ${oneLine(frame.trim(), 200)}`)].join('\n');
}

export function requestLine({ id, method, url, type, status, failure, duration, size }: RequestSummary): string {
  const outcome = [status, failure].filter(Boolean).join(' ') || 'pending';
  const facts = [type, duration !== undefined && `${duration}ms`, size && `${size}B`].filter(Boolean);
  return `${id} ${oneLine(method, 20)} ${oneLine(url, 200)} ${outcome} (${facts.join(', ')})`;
}

/** A list, under what it lacks. */
export function listText(
  lines: string[],
  what: string,
  { omitted, dropped }: { omitted: number; dropped: number },
): string {
  return [
    ...(dropped > 0 ? [`(${dropped} older ${what} were dropped.)`] : []),
    ...(omitted > 0 ? [`(${omitted} earlier ones are left out. Filter, or raise the limit.)`] : []),
    ...(lines.length > 0 ? lines : [`No ${what}.`]),
  ].join('\n');
}

export function headerLines(headers: HeaderMap): string[] {
  return Object.entries(headers).flatMap(([name, value]) =>
    value.split('\n').map((line) => `  ${name}: ${oneLine(line, 500)}`),
  );
}

export function bodyText({ text, data }: Body): string {
  if (data === undefined) return text ?? '';
  return `(${(data.replace(/=+$/, '').length * 3) >> 2} bytes that are no text. Save them to a file.)`;
}
