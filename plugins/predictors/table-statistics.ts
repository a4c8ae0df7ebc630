import type { Counter, Statistics } from '../../kernel/index.js';

/** What a tagged table reports. A lookup counts when its branch trains, which leaves out most of a wrong path. */
export class TableStatistics {
  readonly hits: Counter;
  readonly misses: Counter;
  readonly evictions: Counter;

  constructor(statistics: Statistics) {
    this.hits = statistics.counter('hits');
    this.misses = statistics.counter('misses');
    this.evictions = statistics.counter('evictions');
  }

  countLookup(didHit: boolean): void {
    (didHit ? this.hits : this.misses).value++;
  }
}
