import { Failure } from '#protocol/failure.ts';

const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=\s*(.*)$/s;
const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`)[ \t]*(?:#.*)?$/s;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' };

/**
 * Reads a .env file. The usual libraries skip or cut what they do not understand, which here would type a wrong
 * password, so this names the line. No message holds a value.
 */
export function parseEnvFile(text: string, path: string): Map<string, string> {
  const values = new Map<string, string>();
  const lines = text.split(/\r\n|\r|\n/);
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const number = index + 1;
    const refuse = (fault: string): Failure => new Failure('invalid argument', `${path}, line ${number}: ${fault}`);
    if (/^\s*(#|$)/.test(line)) continue;
    const [, name, given = ''] = ASSIGNMENT.exec(line) ?? [];
    if (name === undefined) throw refuse('it is not of the form NAME=value.');
    if (/^[“”‘’„]/.test(given))
      throw refuse(`the value of ${name} begins with a curly quote. Put it in straight quotes.`);
    let value = given.replace(/(^|\s)#.*/, '').trim();
    if (/^["'`]/.test(given)) {
      let source = given;
      // A quoted value may go on over several lines, up to its closing quote.
      const isClosed = (): boolean =>
        (given[0] === '"' ? source.slice(1).replace(/\\./gs, '') : source.slice(1)).includes(given[0] ?? '');
      while (!isClosed() && index + 1 < lines.length) source += `\n${lines[++index]}`;
      const [whole, double, ...others] = QUOTED.exec(source.trimEnd()) ?? [];
      if (whole === undefined) throw refuse(`the quotes around the value of ${name} do not pair up.`);
      value = double?.replace(/\\(.)/g, (pair, letter: string) => ESCAPES[letter] ?? pair) ?? others.join('');
    } else if (given.startsWith('#') && /=#/.test(line))
      throw refuse(`the value of ${name} begins with #. Put it in quotes.`);
    if (values.has(name) && values.get(name) !== value)
      throw refuse(`${name} is given a second time, with another value.`);
    values.set(name, value);
  }
  return values;
}
