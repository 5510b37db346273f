/** What this thread has lent to the other, each for as long as the other holds it. */
export class Lent<Value extends object> {
  #count = 0;
  readonly #ids = new WeakMap<Value, number>();
  readonly #loans = new Map<number, { value: Value; times: number }>();

  lend(value: Value): number {
    const id = this.#ids.get(value) ?? ++this.#count;
    this.#ids.set(value, id);
    this.#loans.set(id, { value, times: (this.#loans.get(id)?.times ?? 0) + 1 });
    return id;
  }

  get(id: number): Value | undefined {
    return this.#loans.get(id)?.value;
  }

  /** Loans are counted, since a new one may be on its way while the old ones are returned. */
  takeBack(id: number, times: number): void {
    const loan = this.#loans.get(id);
    if (loan) loan.times -= times;
    if (loan?.times === 0) this.#loans.delete(id);
  }
}

/** The stand-ins for what the other thread has lent: one for each, so that `===` and `off` work. */
export class Borrowed<Value extends object> {
  readonly #held = new Map<number, { id: number; standIn: WeakRef<Value>; times: number }>();
  readonly #collected: FinalizationRegistry<{ id: number; times: number }>;

  constructor(giveBack: (id: number, times: number) => void) {
    this.#collected = new FinalizationRegistry((held) => {
      if (this.#held.get(held.id) === held) this.#held.delete(held.id);
      giveBack(held.id, held.times);
    });
  }

  borrow(id: number, create: () => Value): Value {
    const held = this.#held.get(id);
    const known = held?.standIn.deref();
    if (held && known) {
      held.times++;
      return known;
    }
    const standIn = create();
    const fresh = { id, standIn: new WeakRef(standIn), times: 1 };
    this.#held.set(id, fresh);
    this.#collected.register(standIn, fresh);
    return standIn;
  }
}
