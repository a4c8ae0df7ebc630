/**
 * A first-in, first-out queue in storage that is never reallocated. Each item keeps one position, from `head` up to `tail`,
 * for as long as it is there. Its owner keeps it within its capacity.
 */
export class Ring<Item> {
  head = 0;
  tail = 0;
  private readonly items: Item[];
  private readonly mask: number;

  /** `filler` is any item. It stands in the places that have not been used, so that all hold one type. */
  constructor(
    readonly capacity: number,
    filler: Item,
  ) {
    const size = 1 << Math.ceil(Math.log2(Math.max(capacity, 1)));
    this.items = Array.from({ length: size }, () => filler);
    this.mask = size - 1;
  }

  get length(): number {
    return this.tail - this.head;
  }

  get isFull(): boolean {
    return this.length === this.capacity;
  }

  get oldest(): Item | undefined {
    return this.head === this.tail ? undefined : this.at(this.head);
  }

  get youngest(): Item | undefined {
    return this.head === this.tail ? undefined : this.at(this.tail - 1);
  }

  /** It still finds an item that has been popped, until the next `push`. */
  at(position: number): Item {
    return this.items[position & this.mask];
  }

  push(item: Item): void {
    this.items[this.tail++ & this.mask] = item;
  }

  /** Removes the oldest. */
  shift(): Item {
    return this.at(this.head++);
  }

  /** Removes the youngest. */
  pop(): Item {
    return this.at(--this.tail);
  }

  /** Takes the item off the young end, if it is there. */
  withdraw(item: Item): void {
    if (this.youngest === item) this.tail--;
  }

  toArray(): Item[] {
    return Array.from({ length: this.length }, (_, offset) => this.at(this.head + offset));
  }
}
