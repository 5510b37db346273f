/**
 * A form's fields hide its methods, even in an isolated world: with <input name="matches">, `form.matches` is that
 * input. So the build puts this mark after each call of these, and they are kept under the marked names too.
 */
export const METHOD_MARK = '$';
export const HIDDEN_METHODS: string[] =
  `checkVisibility closest getAnimations getAttribute getBoundingClientRect getClientRects
  getElementsByTagName getRootNode hasAttribute matches querySelector querySelectorAll`.split(/\s+/);

export function keepMethods(): void {
  for (const { prototype } of [Node, Element, Document, DocumentFragment, ShadowRoot, Range]) {
    for (const name of HIDDEN_METHODS) {
      if (Object.hasOwn(prototype, name)) Reflect.set(prototype, name + METHOD_MARK, Reflect.get(prototype, name));
    }
  }
}
