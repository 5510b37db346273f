import { parse } from 'acorn';
import { Failure, messageOf } from '#protocol/failure.ts';
import { setUpPopupsFirst } from '../../browser/chrome/popup-restart.ts';
import type { Session } from '../session.ts';

/** The source of a function that runs a script. A lone function is called, and anything else runs as a global script. */
function runnerOf(script: string, args: unknown[], source: string): string {
  const tryParse = (code: string): ReturnType<typeof parse> | string => {
    try {
      return parse(code, { ecmaVersion: 'latest' });
    } catch (error) {
      return messageOf(error);
    }
  };
  const code = script.trim().replace(/;+$/, '');
  const wrapped = tryParse(`(${code}\n)`);
  const [only, more] = typeof wrapped === 'string' ? [] : wrapped.body;
  if (!more && only?.type === 'ExpressionStatement' && only.expression.type.endsWith('FunctionExpression')) {
    return `() => { (${code}\n)(...JSON.parse(${JSON.stringify(JSON.stringify(args))})); }`;
  }
  const program = tryParse(script);
  // The browser would take it, and fail in silence on every page.
  if (typeof program === 'string') throw new Failure('javascript error', `${source} has a SyntaxError: ${program}`);
  if (args.length > 0) throw new Failure('invalid argument', `${source} is no function, so it takes no arguments.`);
  // BiDi takes only a function, in which declarations would stay local, and a page's policy may forbid eval.
  const declared = program.body.flatMap((node) => {
    if (node.type === 'FunctionDeclaration') return [node.id.name];
    if (node.type !== 'VariableDeclaration' || node.kind !== 'var') return [];
    return node.declarations.flatMap(({ id }) => (id.type === 'Identifier' ? [id.name] : []));
  });
  const published = declared.map((name) => `globalThis.${name} = ${name};`).join('');
  return `() => {${script.replace(/^#!/, '//')}\n;${published}}`;
}

/** A script is for the whole browser, unless it is given through an isolated page. */
export async function addInitScript(
  { bidi }: Session,
  userContext: string,
  { script, args = [] }: { script: string; args?: unknown[] },
  source = 'The init script',
): Promise<void> {
  await bidi.send('script.addPreloadScript', {
    functionDeclaration: runnerOf(script, args, source),
    ...(userContext !== 'default' && { userContexts: [userContext] }),
  });
  setUpPopupsFirst(bidi);
}
