/**
 * The common form of the policies that keep their ways in order. Hardware keeps each way's rank within its set; a
 * time stamp gives the same order, and makes a hit a single store.
 */
import type { Pins, Replacement } from '../contracts/index.js';

/** The bits that can name one of `ways` ways. */
export function wayBits(ways: number): number {
  return Math.ceil(Math.log2(ways));
}

/** Evicts the way with the lowest score. A policy says what a hit and a fill do to the score. */
export abstract class Ranking implements Replacement {
  abstract readonly bitsPerSet: number;
  /** Doubles, because a long run makes more than 2^32 accesses. */
  protected readonly scores: Float64Array;
  protected uses = 0;

  constructor(
    sets: number,
    protected readonly ways: number,
  ) {
    this.scores = new Float64Array(sets * ways);
  }

  abstract touch(set: number, way: number): void;
  abstract insert(set: number, way: number): void;

  victim(set: number, pins?: Pins): number {
    const first = set * this.ways;
    let lowest = -1;
    for (let way = 0; way < this.ways; way++) {
      if ((lowest < 0 || this.precedes(first + way, first + lowest)) && !pins?.isPinned(set, way)) lowest = way;
    }
    return lowest;
  }

  /** Whether one entry should leave before another. Entries are numbered `set * ways + way`. */
  protected precedes(entry: number, other: number): boolean {
    return this.scores[entry] < this.scores[other];
  }
}
