import type { Protocol } from 'chromium-bidi';
import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import type { HeaderMap } from '#protocol/traffic.ts';
import { PASSWORD_MASK } from '../safety/scrubber.ts';

const TOKEN = /^[!#$%&'*+.^_`|~\w-]+$/;
const CREDENTIAL = /^((proxy-)?authorization|(set-)?cookie)$|(^|-)(api-?key|token|secret)$/;

type WireHeader = { name: string; value: { type: 'string'; value: string } };

/** By lower-case name. Chrome lists a header twice: as the page knows it, and then as it was on the wire. */
export function headerMap(headers: Protocol.Network.Header[], mayRepeat = false): HeaderMap {
  const values = new Map<string, Set<string>>();
  for (const { name, value } of headers) {
    const text = value.type === 'base64' ? atob(value.value) : value.value;
    if (!mayRepeat) values.delete(name.toLowerCase());
    values.getOrInsertComputed(name.toLowerCase(), () => new Set()).add(text);
  }
  return Object.fromEntries([...values].map(([name, texts]) => [name, [...texts].join('\n')]));
}

export function withLowerCaseNames(headers: HeaderMap = {}): HeaderMap {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

/** Headers for the browser. Where a header may come more than once, each line of its value is one. */
export function wireHeaders(headers: HeaderMap, mayRepeat = false): WireHeader[] {
  return Object.entries(headers).flatMap(([name, whole]) => {
    if (!TOKEN.test(name)) throw new Failure('invalid argument', `${quote(name)} is no header name.`);
    return (mayRepeat ? whole.split('\n') : [whole]).map((value): WireHeader => {
      if (/[\r\n\0]/.test(value)) throw new Failure('invalid argument', `The header ${name} has a line break in it.`);
      return { name, value: { type: 'string', value: value.trim() } };
    });
  });
}

/** Hides what would let a reader act as the user. The names of cookies stay, since they explain much. */
export function masked(headers: HeaderMap): HeaderMap {
  const mask = (name: string, value: string): string => {
    if (name === 'cookie') return value.replace(/(^|[;\n] ?)([^=;\n]*=)?[^;\n]*/g, `$1$2${PASSWORD_MASK}`);
    if (name === 'set-cookie') return value.replace(/^([^=;\n]*=)?[^;\n]*/gm, `$1${PASSWORD_MASK}`);
    return CREDENTIAL.test(name) ? PASSWORD_MASK : value;
  };
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, mask(name, value)]));
}

export function contentTypeOf(body: string): string {
  try {
    if (typeof JSON.parse(body) === 'object') return 'application/json';
  } catch {
    // It is some other text.
  }
  return /^\s*<(!doctype html|html)/i.test(body) ? 'text/html; charset=utf-8' : 'text/plain; charset=utf-8';
}
