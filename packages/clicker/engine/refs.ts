import { KEY_MARK, type Key } from '#injected/types.ts';
import type { Frame } from './frame.ts';

const MARKED_KEY = new RegExp(`${KEY_MARK}([\\d.]+)${KEY_MARK}`, 'g');

/** The session's refs. Numbers count up across all pages and frames, and none is ever given out twice. */
export class Refs {
  #count = 0;
  readonly #nodes = new Map<number, { frame: Frame; key: Key }>();
  readonly #byContext = new Map<string, Map<Key, number>>();

  refFor(frame: Frame, key: Key): string {
    const numbers = this.#byContext.getOrInsertComputed(frame.context, () => new Map());
    const number = numbers.getOrInsertComputed(key, () => ++this.#count);
    this.#nodes.set(number, { frame, key });
    return `@e${number}`;
  }

  /** Puts a ref in the place of each key that the page has marked in a text. */
  fillIn(frame: Frame, text: string): string {
    return text.replace(MARKED_KEY, (_, key: string) => this.refFor(frame, key));
  }

  nodeOf(number: number): { frame: Frame; key: Key } | undefined {
    return this.#nodes.get(number);
  }

  wasGiven(number: number): boolean {
    return number <= this.#count;
  }

  /** Drops the refs of a document that is gone. */
  forget(context: string): void {
    for (const number of this.#byContext.get(context)?.values() ?? []) this.#nodes.delete(number);
    this.#byContext.delete(context);
  }
}
