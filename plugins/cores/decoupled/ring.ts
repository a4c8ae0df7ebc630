/** A first-in, first-out queue in storage that is never reallocated. Its owner keeps it within its capacity. */
export class Ring<Item> {
  length = 0;
  private readonly items: (Item | undefined)[];
  private head = 0;

  constructor(readonly capacity: number) {
    this.items = new Array<Item | undefined>(capacity).fill(undefined);
  }

  get isFull(): boolean {
    return this.length === this.capacity;
  }

  /** Counted from the oldest. The index must be below `length`. */
  at(index: number): Item {
    return this.items[(this.head + index) % this.capacity] as Item;
  }

  get oldest(): Item | undefined {
    return this.length === 0 ? undefined : this.at(0);
  }

  get youngest(): Item | undefined {
    return this.length === 0 ? undefined : this.at(this.length - 1);
  }

  push(item: Item): void {
    this.items[(this.head + this.length++) % this.capacity] = item;
  }

  shift(): Item {
    const item = this.at(0);
    this.head = (this.head + 1) % this.capacity;
    this.length--;
    return item;
  }

  /** Takes the item off the young end, if it is there. */
  withdraw(item: Item): void {
    if (this.youngest === item) this.length--;
  }

  toArray(): Item[] {
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }
}
