/** True least-recently-used replacement. */
import { definePlugin } from '../../kernel/index.js';
import { REPLACEMENT } from '../contracts/index.js';
import { Ranking, wayBits } from './ranking.js';

export class LeastRecentlyUsed extends Ranking {
  get bitsPerSet(): number {
    return this.ways * wayBits(this.ways);
  }

  touch(set: number, way: number): void {
    this.scores[set * this.ways + way] = ++this.uses;
  }

  insert(set: number, way: number): void {
    this.touch(set, way);
  }
}

export const lru = definePlugin({
  kind: REPLACEMENT,
  name: 'lru',
  summary: 'Evicts the entry that has gone unused for longest',
  create: () => (sets, ways) => new LeastRecentlyUsed(sets, ways),
});
