/**
 * Least-frequently-used replacement, with ties going to the least recently used. A count that is about to overflow
 * halves every count of its set, so that an entry which was once popular does not stay for ever.
 */
import { definePlugin, integer } from '../../kernel/index.js';
import { REPLACEMENT } from '../contracts/index.js';
import { LeastRecentlyUsed } from './lru.js';

class LeastFrequentlyUsed extends LeastRecentlyUsed {
  /** By entry: its hits since it was filled. */
  private readonly hits: Uint32Array;

  constructor(
    sets: number,
    ways: number,
    private readonly counterBits: number,
  ) {
    super(sets, ways);
    this.hits = new Uint32Array(sets * ways);
  }

  override get bitsPerSet(): number {
    return super.bitsPerSet + this.ways * this.counterBits;
  }

  override touch(set: number, way: number): void {
    super.touch(set, way);
    const first = set * this.ways;
    if (this.hits[first + way] === (1 << this.counterBits) - 1) {
      for (let entry = first; entry < first + this.ways; entry++) this.hits[entry] >>= 1;
    }
    this.hits[first + way]++;
  }

  override insert(set: number, way: number): void {
    super.touch(set, way);
    this.hits[set * this.ways + way] = 0;
  }

  protected override precedes(entry: number, other: number): boolean {
    const { hits } = this;
    return hits[entry] === hits[other] ? super.precedes(entry, other) : hits[entry] < hits[other];
  }
}

export const lfu = definePlugin({
  kind: REPLACEMENT,
  name: 'lfu',
  summary: 'Evicts the entry with the fewest hits since it was filled',
  parameters: {
    counterBits: integer({
      default: 8,
      min: 1,
      max: 30,
      unit: 'bits',
      description: 'Width of a count of hits; the counts of a set are halved when one would overflow',
    }),
  },
  create:
    ({ counterBits }) =>
    (sets, ways) =>
      new LeastFrequentlyUsed(sets, ways, counterBits),
});
