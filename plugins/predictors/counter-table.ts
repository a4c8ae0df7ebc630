/** A table of saturating counters (Smith, "A Study of Branch Prediction Strategies", 1981). */
import { TagbusError } from '../../kernel/index.js';

/** A counter's first value: a number, or one of the two values beside the boundary between the directions. */
export type CounterStart = number | 'weaklyTaken' | 'weaklyNotTaken';

export class CounterTable {
  private readonly counters: Uint8Array;
  private readonly largest: number;
  private readonly weaklyTaken: number;

  constructor(
    readonly entries: number,
    readonly counterBits: number,
    start: CounterStart,
  ) {
    this.largest = (1 << counterBits) - 1;
    this.weaklyTaken = 1 << (counterBits - 1);
    const first = typeof start === 'number' ? start : this.weaklyTaken - (start === 'weaklyTaken' ? 0 : 1);
    if (first > this.largest) {
      throw new TagbusError(
        `a ${counterBits}-bit counter cannot start at ${first}. Set start to at most ${this.largest}, or raise counterBits.`,
      );
    }
    this.counters = new Uint8Array(entries).fill(first);
  }

  /** The upper half of a counter's range stands for taken. */
  saysTaken(index: number): boolean {
    return this.counters[index] >= this.weaklyTaken;
  }

  step(index: number, taken: boolean): void {
    const value = this.counters[index];
    if (value !== (taken ? this.largest : 0)) this.counters[index] = value + (taken ? 1 : -1);
  }
}
