import { parse, stringify, TomlError } from 'smol-toml';
import { type Fields, type Format, lineEndOf } from './format.ts';

function parseToml(text: string): Fields {
  try {
    return parse(text, { integersAsBigInt: 'asNeeded' });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the message quotes the file, which may hold secrets.
    const reason = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '');
    throw new Error(`it is not valid TOML (${reason} at line ${error.line}, column ${error.column})`);
  }
}

function tryParse(text: string): Fields | undefined {
  try {
    return parseToml(text);
  } catch {
    return undefined;
  }
}

/** Cuts a valid document into headers, assignments and other lines. A statement is the fewest lines that parse. */
function statementsOf(text: string): string[] {
  const statements: string[] = [];
  let pending = '';
  for (const line of text.split(/(?<=\n)/)) {
    pending += line;
    if (!tryParse(pending)) continue;
    statements.push(pending);
    pending = '';
  }
  return [...statements, pending];
}

/** What follows an assignment's value: perhaps a comment, and the end of the line. */
function tailOf(statement: string): string {
  const starts = [...statement.matchAll(/[ \t]*#|\s*$/g)].map(({ index }) => index);
  return statement.slice(starts.find((start) => tryParse(statement.slice(0, start))));
}

function isHeader(statement: string): boolean {
  return statement.trimStart().startsWith('[');
}

export const toml: Format = {
  parse: parseToml,
  set(text, key, name, fields) {
    const eol = lineEndOf(text);
    const assignment = (field: string): string => stringify({ [field]: fields[field] }).trim();
    const statements = statementsOf(text === '' || text.endsWith('\n') ? text : text + eol);
    const header = JSON.stringify({ [key]: { [name]: {} } });
    let start = statements.findIndex((one) => isHeader(one) && JSON.stringify(tryParse(one)) === header);
    if (start < 0) start = statements.push(`${text.trim() ? eol : ''}[${key}.${name}]${eol}`) - 1;

    for (const field of Object.keys(fields).reverse()) {
      const at = statements.findIndex(
        (one, index) => index > start && (isHeader(one) || field in (tryParse(one) ?? {})),
      );
      const old = statements[at];
      if (old === undefined || isHeader(old)) statements.splice(start + 1, 0, assignment(field) + eol);
      else statements[at] = (/^[ \t]*/.exec(old)?.[0] ?? '') + assignment(field) + tailOf(old);
    }
    return statements.join('');
  },
};
