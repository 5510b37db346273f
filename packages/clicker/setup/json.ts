import {
  applyEdits,
  findNodeAtLocation,
  format,
  modify,
  type ParseError,
  parse,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { kebab } from '#protocol/text.ts';
import { type Format, lineEndOf } from './format.ts';

function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return value === undefined ? {} : value;
  const lines = text.slice(0, first.offset).split(/\r\n|\n|\r/);
  const place = `line ${lines.length}, column ${(lines.at(-1) ?? '').length + 1}`;
  throw new Error(`it is not valid JSON (${kebab(printParseErrorCode(first.error), ' ').trim()} at ${place})`);
}

/**
 * Sets one value. The library would lay out the neighbouring lines anew, so it lays out only the new text here.
 * A new property goes first: put last, it would come between the one before and that one's comment.
 */
function setValue(text: string, path: string[], value: unknown): string {
  const [edit] = modify(text, path, value, { getInsertionIndex: () => 0 });
  if (!edit) return text;
  const tree = parseTree(text);
  if (tree && findNodeAtLocation(tree, path)) return applyEdits(text, [edit]);

  const eol = lineEndOf(text);
  const unit = /^([ \t]+)"/m.exec(text)?.[1] ?? '  ';
  const indent = /^[ \t]*/.exec(text.slice(0, edit.offset).split(eol).at(-1) ?? '')?.[0] ?? '';
  const [, property = '', comma = ''] = /^(.*?)(,?)$/s.exec(edit.content) ?? [];
  const object = `{${property}}`;
  const options = { eol, insertSpaces: !unit.includes('\t'), tabSize: unit.length };
  const lines = applyEdits(object, format(object, undefined, options))
    .split(eol)
    .slice(1, -1);
  // A comment beside the opening brace stays there.
  const after = text.slice(edit.offset);
  const offset = edit.offset + (/^[ \t]*\/\/.*/.exec(after)?.[0].length ?? 0);
  const closing = after.startsWith('}') ? eol + indent : '';
  const content = lines.map((line) => eol + indent + line).join('') + comma + closing;
  return applyEdits(text, [{ offset, length: 0, content }]);
}

export const json: Format = {
  parse: parseJson,
  set(text, key, name, fields) {
    const eol = lineEndOf(text);
    const start = parseTree(text) ? text : `${text}${/[^\r\n]$/.test(text) ? eol : ''}{}${eol}`;
    const tree = parseTree(start);
    if (!tree || !findNodeAtLocation(tree, [key, name])) return setValue(start, [key, name], fields);
    return Object.entries(fields).reduce((sofar, [field, value]) => setValue(sofar, [key, name, field], value), start);
  },
};

export function isStrictJson(text: string): boolean {
  const errors: ParseError[] = [];
  parse(text, errors, { disallowComments: true });
  return errors.length === 0;
}
