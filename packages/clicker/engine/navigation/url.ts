import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';

const PATH = /^(\.{1,2}[\\/]|~?[\\/]|[a-z]:[\\/])/i;
const HOST_AND_PORT = /^[\w.-]+:\d+([/?#]|$)/;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const LOCAL_HOST = /^([^.]+|.*\.(localhost|local|test)|[\d.]+|\[.*\])$/;

function fileUrl(text: string, cwd: string): string {
  const whole = resolve(cwd, text.replace(/^~(?=[\\/])/, homedir()));
  const [, path = whole, rest = ''] = existsSync(whole) ? [] : (/^([^?#]*)(.*)$/s.exec(whole) ?? []);
  return pathToFileURL(path).href + rest;
}

/** A path in a folder of this machine is meant as a file even if it is mistyped, and must not be sent to a site. */
function isSitePath(text: string): boolean {
  if (!/^\/(?![\\/])/.test(text)) return false;
  const path = text.replace(/[?#].*/s, '');
  return dirname(path) === '/' ? !(existsSync(path) && statSync(path).isFile()) : !existsSync(dirname(path));
}

/** The URLs to try, in order, for an address as people type it. On a site, `/login` is that site's. */
export function urlsFor(typed: string, cwd: string, pageUrl = ''): [string, ...string[]] {
  const text = typed.trim();
  if (/^https?:/.test(pageUrl) && isSitePath(text)) return [new URL(text, pageUrl).href];
  const isFile = /^[^:?#]*\.(x?html?|svg|pdf|txt|xml)([?#]|$)/i.test(text);
  const [top = ''] = text.split(/[\\/?#]/);
  if (PATH.test(text) || (isFile && (existsSync(resolve(cwd, top)) || !text.includes('/'))))
    return [fileUrl(text, cwd)];
  const hasScheme = SCHEME.test(text) && !HOST_AND_PORT.test(text);
  const url = URL.parse(hasScheme ? text : `http://${text}`);
  if (!url) throw new Failure('invalid argument', `${quote(typed, 200)} is no URL, host or path.`, { url: typed });
  if (url.protocol === 'javascript:') {
    throw new Failure('invalid argument', 'A javascript: URL is no page. Use evaluate to run a script.', {
      url: typed,
    });
  }
  if (hasScheme) return [text];
  return LOCAL_HOST.test(url.hostname) && !/:443\b/.test(top) ? [url.href] : [`https://${text}`, url.href];
}
