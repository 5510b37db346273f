/** The latest items, within a count and a total weight. It knows how many it has let go. */
export class Ring<Item> {
  dropped = 0;
  readonly #weights = new Map<Item, number>();
  #weight = 0;

  constructor(
    private readonly mostItems: number,
    private readonly mostWeight: number,
    private readonly onDrop?: (item: Item) => void,
  ) {}

  add(item: Item, weight: number): void {
    this.#weights.set(item, weight);
    this.#weight += weight;
    for (const [oldest, itsWeight] of this.#weights) {
      if (oldest === item || (this.#weights.size <= this.mostItems && this.#weight <= this.mostWeight)) return;
      this.#weights.delete(oldest);
      this.#weight -= itsWeight;
      this.dropped++;
      this.onDrop?.(oldest);
    }
  }

  has(item: Item): boolean {
    return this.#weights.has(item);
  }

  /** Oldest first. */
  items(): Item[] {
    return [...this.#weights.keys()];
  }
}

/** Cuts a text, and says so. The result is a copy, since a mere slice would keep the whole in memory. */
export function cut(text: string, length: number): string {
  if (text.length <= length) return text;
  return Buffer.from(`${text.slice(0, length)}… (${text.length - length} more characters)`).toString();
}
