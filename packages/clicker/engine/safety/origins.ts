import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';

const PATTERN = /^(?:(https?|\*):\/\/)?(\*|(?:\*\.)?[^\s/:*?#@]+|\[[\da-f:]+\])(?::(\d+|\*))?\/?$/i;

/** A test for URLs from `https://example.com`, `example.com` (any scheme and port), `*.example.com` or `localhost:3000`. */
function matcher(pattern: string): (url: URL) => boolean {
  const [, scheme, name = '', port] = PATTERN.exec(pattern) ?? [];
  const withSubdomains = name.startsWith('*.');
  const host =
    name === '*' ? name : URL.parse(`http://${withSubdomains ? name.slice(2) : name}`)?.hostname.replace(/\.$/, '');
  if (!host) {
    throw new Failure(
      'invalid argument',
      `${quote(pattern)} is no origin. Write https://example.com, example.com, *.example.com or localhost:3000.`,
    );
  }
  const protocol = scheme && scheme !== '*' ? `${scheme.toLowerCase()}:` : undefined;
  const usualPort = (of: string): string => (of === 'https:' ? '443' : '80');
  const wantedPort = port ?? (protocol ? usualPort(protocol) : '*');
  return (url) => {
    const hostname = url.hostname.replace(/\.$/, '');
    return (
      (protocol ?? url.protocol) === url.protocol &&
      (wantedPort === '*' || wantedPort === (url.port || usualPort(url.protocol))) &&
      (host === '*' || hostname === host || (withSubdomains && hostname.endsWith(`.${host}`)))
    );
  };
}

function matchers(lists: string[]): ((url: URL) => boolean)[] {
  return lists.flatMap((list) => list.split(/[,;\s]+/).filter(Boolean)).map(matcher);
}

/** Gives why a URL may not be loaded, or nothing if it may. With no lists there is no rule. */
export function originRule(
  allowed: string[] | undefined,
  blocked: string[] | undefined,
): ((url: URL) => string | undefined) | undefined {
  if (!allowed && !blocked) return undefined;
  const [allows, blocks] = [allowed && matchers(allowed), matchers(blocked ?? [])];
  return (url) => {
    if (!/^https?:$/.test(url.protocol)) return undefined;
    if (blocks.some((fits) => fits(url))) return `${url.origin} is among the blocked origins`;
    return allows && !allows.some((fits) => fits(url)) ? `${url.origin} is not among the allowed origins` : undefined;
  };
}
