import { type Program, parse } from 'acorn';
import { Failure, messageOf } from '#protocol/failure.ts';

const OPTIONS = { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowAwaitOutsideFunction: true } as const;

function tryParse(source: string): Program | Error {
  try {
    return parse(source, OPTIONS);
  } catch (error) {
    return error instanceof Error ? error : new Error(messageOf(error));
  }
}

/** The one expression that the source is, if it is one. */
function expressionType(source: string): string | undefined {
  const program = tryParse(source);
  const [only, more] = program instanceof Error ? [] : program.body;
  return only?.type === 'ExpressionStatement' && !more ? only.expression.type : undefined;
}

/** Turns what a user gave, be it a function, an expression or statements, into the source of a function. */
export function asFunction(script: string, hasArguments: boolean): string {
  const code = script.trim().replace(/;+$/, '');
  const type = expressionType(`(${code}\n)`);
  if (type?.endsWith('FunctionExpression') || (type && hasArguments)) return `(${code}\n)`;
  if (type) return `async () => (${code}\n)`;

  const program = tryParse(script);
  if (program instanceof Error) {
    // A method prints as `name() {}`, which is no expression by itself.
    if (/^[\w$\s]+\(/.test(code) && expressionType(`({${code}\n})`)) return `Object.values({${code}\n})[0]`;
    throw new Failure('javascript error', `SyntaxError: ${program.message}`);
  }
  // As in a console, statements give the value of the last expression.
  const last = program.body.findLast((statement) => statement.type !== 'EmptyStatement');
  const isValued = last?.type === 'ExpressionStatement';
  const body = isValued ? `${script.slice(0, last.start)};return ${script.slice(last.start)}` : script;
  return `async function () {${body}\n}`;
}
