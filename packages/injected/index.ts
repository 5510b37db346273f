import { Failure } from '#protocol/failure.ts';
import { type Functions, functions } from './functions.ts';
import { keepMethods } from './hidden-methods.ts';
import { startKeysWith } from './nodes.ts';
import type { Reply } from './types.ts';

/** Set by the function that the engine wraps around this bundle. */
declare const serial: string;

async function call(name: keyof Functions, args: string): Promise<unknown> {
  let reply: Reply;
  try {
    const value: unknown = await Reflect.apply(functions[name], undefined, JSON.parse(args));
    // BiDi itself turns a node or a window into a handle.
    if (name === 'node') return value;
    reply = { value };
  } catch (error) {
    const { code, message } = Failure.from(error);
    reply = { error: { code, message } };
  }
  return JSON.stringify(reply);
}

keepMethods();
startKeysWith(serial);
// An element's id becomes a global in every world, so a page could shadow any name. It cannot shadow a symbol.
Reflect.set(globalThis, Symbol.for('vibium'), (name: keyof Functions, args: string): unknown =>
  // Resolving a promise with the window of another origin would throw, as it looks for `then`.
  name === 'windowOf' ? [functions.windowOf(JSON.parse(args)[0])] : call(name, args),
);
