import type { InFlight } from '../contracts/in-flight.js';

/** A memory unit's own state about the load or store in one window slot. */
export interface Tracked {
  readonly record: InFlight;
  /** Its place among the loads and stores. */
  position: number;
  started: boolean;
}

/** The uncommitted loads and stores in one list, oldest first. Positions only grow, apart from squashes. */
export class ProgramOrder<T extends Tracked> {
  head = 0;
  tail = 0;
  private unstarted = 0;
  private readonly bySlot: readonly T[];
  private readonly ring: T[];

  constructor(records: readonly InFlight[], track: (record: InFlight) => T) {
    this.bySlot = records.map(track);
    this.ring = [...this.bySlot];
  }

  get length(): number {
    return this.tail - this.head;
  }

  /** The position of the oldest that has not started, or `tail`. */
  firstUnstarted(): number {
    let position = Math.max(this.unstarted, this.head);
    while (position < this.tail && this.at(position).started) position++;
    return (this.unstarted = position);
  }

  of(record: InFlight): T {
    return this.bySlot[record.slot];
  }

  at(position: number): T {
    return this.ring[position & (this.ring.length - 1)];
  }

  add(record: InFlight): T {
    const access = this.of(record);
    access.position = this.tail++;
    access.started = false;
    return (this.ring[access.position & (this.ring.length - 1)] = access);
  }

  /** Removes the instruction with this sequence number and all younger ones. `at` still finds them until the next `add`. */
  truncate(sequence: number): void {
    while (this.length > 0 && this.at(this.tail - 1).record.sequence >= sequence) this.tail--;
    this.unstarted = Math.min(this.unstarted, this.tail);
  }

  toArray(): T[] {
    return Array.from({ length: this.length }, (_, offset) => this.at(this.head + offset));
  }
}
