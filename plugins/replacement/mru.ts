/** Most-recently-used replacement. It keeps part of a loop that is too large for the table, of which LRU keeps none. */
import { definePlugin } from '../../kernel/index.js';
import { REPLACEMENT } from '../contracts/index.js';
import { LeastRecentlyUsed } from './lru.js';
import { wayBits } from './ranking.js';

class MostRecentlyUsed extends LeastRecentlyUsed {
  /** Only the last way used has to be remembered. */
  override get bitsPerSet(): number {
    return wayBits(this.ways);
  }

  protected override precedes(entry: number, other: number): boolean {
    return super.precedes(other, entry);
  }
}

export const mru = definePlugin({
  kind: REPLACEMENT,
  name: 'mru',
  summary: 'Evicts the entry that was used last',
  create: () => (sets, ways) => new MostRecentlyUsed(sets, ways),
});
