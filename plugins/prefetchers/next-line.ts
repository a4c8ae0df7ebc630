/** Sequential prefetching (Smith, "Cache Memories", 1982). It takes no notice of page boundaries. */
import { choice, definePlugin, integer } from '../../kernel/index.js';
import { type Address, Lookup, type Prefetcher, PREFETCHER, type PrefetchPort } from '../contracts/index.js';

class NextLinePrefetcher implements Prefetcher {
  constructor(
    private readonly degree: number,
    /** A bit for each kind of `Lookup`. */
    private readonly triggers: number,
  ) {}

  observe(address: Address, _pc: Address, lookup: Lookup, cache: PrefetchPort): void {
    if ((this.triggers & (1 << lookup)) === 0) return;
    for (let ahead = 1; ahead <= this.degree; ahead++) cache.prefetch((address + ahead * cache.lineBytes) | 0);
  }
}

const TRIGGERS = {
  miss: 1 << Lookup.Miss,
  tagged: (1 << Lookup.Miss) | (1 << Lookup.PrefetchHit),
  always: (1 << Lookup.Miss) | (1 << Lookup.PrefetchHit) | (1 << Lookup.Hit),
};

export const nextLine = definePlugin({
  kind: PREFETCHER,
  name: 'nextLine',
  summary: 'Prefetches the lines that follow the one in use',
  parameters: {
    degree: integer({ default: 1, min: 1, max: 64, unit: 'lines', description: 'How many following lines to ask for' }),
    trigger: choice(
      ['tagged', 'miss', 'always'],
      'tagged',
      'When to ask: on a miss or the first use of a prefetched line; on a miss only; or on every access',
    ),
  },
  create: ({ degree, trigger }) => new NextLinePrefetcher(degree, TRIGGERS[trigger]),
});
