/** First-in, first-out replacement: fills alone set the order. Hardware needs only a round-robin pointer for each set. */
import { definePlugin } from '../../kernel/index.js';
import { REPLACEMENT } from '../contracts/index.js';
import { Ranking, wayBits } from './ranking.js';

class FirstInFirstOut extends Ranking {
  readonly bitsPerSet = wayBits(this.ways);

  touch(): void {}

  insert(set: number, way: number): void {
    this.scores[set * this.ways + way] = ++this.uses;
  }
}

export const fifo = definePlugin({
  kind: REPLACEMENT,
  name: 'fifo',
  summary: 'Evicts the entry that was filled first, however it has been used since',
  create: () => (sets, ways) => new FirstInFirstOut(sets, ways),
});
