/**
 * True least-recently-used replacement. Hardware keeps each way's rank within its set; a time stamp gives the same
 * order, and makes a hit a single store.
 */
import { definePlugin } from '../../kernel/index.js';
import { REPLACEMENT, type Replacement } from '../contracts/replacement.js';

class LeastRecentlyUsed implements Replacement {
  readonly bitsPerSet: number;
  /** Doubles, because a long run makes more than 2^32 accesses. */
  private readonly lastUse: Float64Array;
  private uses = 0;

  constructor(
    sets: number,
    private readonly ways: number,
  ) {
    this.bitsPerSet = ways * Math.ceil(Math.log2(ways));
    this.lastUse = new Float64Array(sets * ways);
  }

  touch(set: number, way: number): void {
    this.lastUse[set * this.ways + way] = ++this.uses;
  }

  insert(set: number, way: number): void {
    this.touch(set, way);
  }

  victim(set: number): number {
    const first = set * this.ways;
    let oldest = 0;
    for (let way = 1; way < this.ways; way++) {
      if (this.lastUse[first + way] < this.lastUse[first + oldest]) oldest = way;
    }
    return oldest;
  }
}

export const lru = definePlugin({
  kind: REPLACEMENT,
  name: 'lru',
  summary: 'Evicts the entry that has gone unused for longest',
  create: () => (sets, ways) => new LeastRecentlyUsed(sets, ways),
});
