import type { Entry } from './entry.js';

/** A list of entries in storage that is never reallocated. Its owner walks `items` and compacts it in place. */
export class EntryList {
  readonly items: Entry[];
  length = 0;

  /** `entries` are all that can ever be in it. */
  constructor(entries: readonly Entry[]) {
    // One may be added again, during the walk that takes it out.
    this.items = [...entries, ...entries];
  }

  push(entry: Entry): void {
    this.items[this.length++] = entry;
  }

  /** Adds an entry in order of priority and then of age, but not before index `floor`. */
  insert(entry: Entry, floor: number): void {
    this.place(entry, this.length++, floor);
  }

  sort(): void {
    for (let index = 1; index < this.length; index++) this.place(this.items[index], index, 0);
  }

  dropFrom(sequence: number): void {
    let kept = 0;
    for (let index = 0; index < this.length; index++) {
      if (this.items[index].record.sequence < sequence) this.items[kept++] = this.items[index];
    }
    this.length = kept;
  }

  private place(entry: Entry, from: number, floor: number): void {
    const { items } = this;
    let index = from;
    for (; index > floor && precedes(entry, items[index - 1]); index--) items[index] = items[index - 1];
    items[index] = entry;
  }
}

function precedes(a: Entry, b: Entry): boolean {
  return a.priority === b.priority ? a.record.sequence < b.record.sequence : a.priority < b.priority;
}
