import { type Program, parse, tokenizer, tokTypes } from 'acorn';
import { Failure, messageOf } from '#protocol/failure.ts';

const OPTIONS = { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowAwaitOutsideFunction: true } as const;

function tryParse(source: string): Program | Error {
  try {
    return parse(source, OPTIONS);
  } catch (error) {
    return error instanceof Error ? error : new Error(messageOf(error));
  }
}

/** The kind of the one expression that the code is, if it is one. */
function expressionType(code: string): string | undefined {
  // Code such as `1) + (2` would break out of one kind of bracket, but never out of both.
  const program = tryParse(`(${code}\n);[${code}\n]`);
  const [first, , more] = program instanceof Error ? [] : program.body;
  return first?.type === 'ExpressionStatement' && !more ? first.expression.type : undefined;
}

/** The script without the semicolons and comments at its end. */
function withoutTail(script: string): string {
  let end = 0;
  try {
    for (const token of tokenizer(script, OPTIONS)) if (token.type !== tokTypes.semi) end = token.end;
    return script.slice(0, end).trim();
  } catch {
    return script;
  }
}

/** Turns what a user gave, be it a function, an expression or statements, into the source of a function. */
export function asFunction(script: string, hasArguments: boolean): string {
  const code = withoutTail(script);
  const type = expressionType(code);
  if (type?.endsWith('FunctionExpression')) return `(${code}\n)`;
  // With arguments, an expression may name the function that is to take them.
  if (type && hasArguments) {
    return `async function () { return ((value) => typeof value === 'function' ? value(...arguments) : value)((${code}\n)); }`;
  }
  if (type) return `async () => (${code}\n)`;

  const program = tryParse(script);
  if (program instanceof Error) {
    // A method prints as `name() {}`, which is no expression by itself.
    if (/^[\w$\s]+\(/.test(code) && expressionType(`{${code}\n}`)) return `Object.values({${code}\n})[0]`;
    throw new Failure('javascript error', `SyntaxError: ${program.message}`);
  }
  // As in a console, statements give the value of the last expression.
  const last = program.body.findLast((statement) => statement.type !== 'EmptyStatement');
  const isValued = last?.type === 'ExpressionStatement';
  const body = isValued ? `${script.slice(0, last.start)};return ${script.slice(last.start)}` : script;
  return `async function () {${body}\n}`;
}
