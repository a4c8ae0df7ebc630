/** Random replacement, from a seeded generator, so that a run can be repeated. It keeps no state for a set. */
import { definePlugin, integer, Random } from '../../kernel/index.js';
import { type Pins, type Replacement, REPLACEMENT } from '../contracts/index.js';

class RandomWay implements Replacement {
  readonly bitsPerSet = 0;

  constructor(
    private readonly ways: number,
    private readonly random: Random,
  ) {}

  touch(): void {}

  insert(): void {}

  victim(set: number, pins?: Pins): number {
    let way = this.random.below(this.ways);
    while (pins?.isPinned(set, way)) way = this.random.below(this.ways);
    return way;
  }
}

export const random = definePlugin({
  kind: REPLACEMENT,
  name: 'random',
  summary: 'Evicts an entry chosen at random',
  parameters: {
    seed: integer({ default: 1, min: 0, max: 0x7fffffff, description: 'The same seed makes the same choices' }),
  },
  create:
    ({ seed }) =>
    (_, ways) =>
      new RandomWay(ways, new Random(seed)),
});
